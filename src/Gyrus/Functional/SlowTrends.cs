using System.Numerics.Tensors;

namespace Gyrus.Functional;

/// <summary>
/// A high-pass filter that subtracts the least-squares cubic spline with knots half a cut-off period apart (Unser 1993). Like a set of
/// cosines it is an orthogonal projection, but its normal equations are banded, so its cost is linear in the number of volumes.
/// </summary>
internal sealed class SlowTrends
{
    private const int Order = 4;

    /// <summary>For each volume, the first of the four B-splines that reach it, and their values.</summary>
    private readonly (int First, double[] Weights)[] basis;

    /// <summary>The Cholesky factor's band: [i, k] is L[i, i − k].</summary>
    private readonly double[,] factor;

    public SlowTrends(int volumes, int intervals)
    {
        Count = intervals + Order - 1;
        basis = [.. Enumerable.Range(0, volumes).Select(t => Splines((t + 0.5) * intervals / volumes))];
        factor = new double[Count, Order];
        foreach ((int first, double[] weights) in basis)
        {
            for (int i = 0; i < Order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    factor[first + i, i - j] += weights[i] * weights[j];
                }
            }
        }

        Factorise();
    }

    /// <summary>The degrees of freedom that the filter takes.</summary>
    public int Count { get; }

    /// <summary>Filters time courses that stand side by side, with a row for each volume.</summary>
    public void Remove(double[][] rows)
    {
        double[][] fit = [.. Enumerable.Range(0, Count).Select(_ => new double[rows[0].Length])];
        for (int t = 0; t < rows.Length; t++)
        {
            for (int k = 0; k < Order; k++)
            {
                fit[basis[t].First + k].Add(rows[t], basis[t].Weights[k]);
            }
        }

        Solve(fit);
        for (int t = 0; t < rows.Length; t++)
        {
            for (int k = 0; k < Order; k++)
            {
                rows[t].Add(fit[basis[t].First + k], -basis[t].Weights[k]);
            }
        }
    }

    private static (int First, double[] Weights) Splines(double position)
    {
        double u = position % 1, v = 1 - u;
        return ((int)position, [v * v * v / 6, 2.0 / 3 - u * u * (2 - u) / 2, 2.0 / 3 - v * v * (2 - v) / 2, u * u * u / 6]);
    }

    private void Factorise()
    {
        for (int i = 0; i < Count; i++)
        {
            int first = Math.Max(i - Order + 1, 0);
            for (int j = first; j <= i; j++)
            {
                double rest = factor[i, i - j];
                for (int k = first; k < j; k++)
                {
                    rest -= factor[i, i - k] * factor[j, j - k];
                }

                factor[i, i - j] = j < i ? rest / factor[j, 0] : Math.Sqrt(rest);
            }
        }
    }

    private void Solve(double[][] fit)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int k = 1; k < Order && k <= i; k++)
            {
                fit[i].Add(fit[i - k], -factor[i, k]);
            }

            TensorPrimitives.Divide(fit[i], factor[i, 0], fit[i]);
        }

        for (int i = Count - 1; i >= 0; i--)
        {
            for (int k = 1; k < Order && i + k < Count; k++)
            {
                fit[i].Add(fit[i + k], -factor[i + k, k]);
            }

            TensorPrimitives.Divide(fit[i], factor[i, 0], fit[i]);
        }
    }
}
