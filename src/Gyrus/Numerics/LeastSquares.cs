namespace Gyrus.Numerics;

/// <summary>Gathers the normal equations of a small weighted linear fit.</summary>
internal sealed class LeastSquares(int size)
{
    private readonly double[] products = new double[size * size], targets = new double[size];

    public void Add(ReadOnlySpan<float> terms, float target, float weight = 1)
    {
        for (int row = 0; row < size; row++)
        {
            float weighted = terms[row] * weight;
            targets[row] += weighted * target;
            Span<double> sums = products.AsSpan(row * size, row + 1);
            for (int column = 0; column < sums.Length; column++)
            {
                sums[column] += weighted * terms[column];
            }
        }
    }

    /// <summary>Pulls one coefficient towards a value.</summary>
    public void Expect(int term, double value, double weight)
    {
        products[term * size + term] += weight;
        targets[term] += weight * value;
    }

    /// <summary>The coefficients, or null if the data does not determine them.</summary>
    public double[]? TrySolve() => Cholesky.Solution(products, targets);

    /// <summary>The coefficients under a slight ridge, or zeros if the data does not determine them.</summary>
    public double[] Solve()
    {
        const double Ridge = 1e-4;
        double[] damped = [.. products.Select((product, cell) => cell % (size + 1) == 0 ? product + Ridge : product)];
        return Cholesky.Solution(damped, targets) ?? new double[size];
    }
}
