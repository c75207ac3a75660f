using System.Numerics.Tensors;

namespace Gyrus.Functional;

/// <summary>
/// One slice's regressors, filtered as the data are and made orthonormal. Removing the trends and then these equals one joint fit of
/// both (Frisch and Waugh 1933), so neither step brings back what the other took out (Lindquist 2019).
/// </summary>
internal sealed class NuisanceModel
{
    /// <summary>A regressor of which less than this share is new is left out, as what remains of it is rounding error.</summary>
    private const double LeastNewShare = 1e-5;

    private readonly SlowTrends? trends;
    private readonly double[] constant;
    private readonly List<double[]> directions = [];

    /// <summary>Each regressor comes with the least RMS that its new part must have.</summary>
    public NuisanceModel(int volumes, SlowTrends? trends, IEnumerable<(double[] Values, double Least)> regressors)
    {
        (this.trends, constant) = (trends, [.. Enumerable.Repeat(1 / Math.Sqrt(volumes), volumes)]);
        foreach ((double[] values, double least) in regressors)
        {
            if (values.Standardised() is not { } regressor)
            {
                continue;
            }

            double[][] rows = Array.ConvertAll(regressor, value => (double[])[value]);
            Remove(rows);
            double[] rest = Array.ConvertAll(rows, row => row[0]);
            double length = TensorPrimitives.Norm<double>(rest);
            if (length > LeastNewShare && length * TensorPrimitives.StdDev<double>(values) >= least)
            {
                TensorPrimitives.Divide(rest, length, rest);
                directions.Add(rest);
            }
        }
    }

    /// <summary>The degrees of freedom that the model takes, the mean included.</summary>
    public int Count => (trends?.Count ?? 1) + directions.Count;

    /// <summary>Leaves each time course's residual plus its mean.</summary>
    public void Remove(double[][] rows)
    {
        double[] mean = rows.Weighted(constant);
        rows.AddOuter(constant, mean, -1);
        trends?.Remove(rows);
        foreach (double[] direction in directions)
        {
            rows.AddOuter(direction, rows.Weighted(direction), -1);
        }

        rows.AddOuter(constant, mean, 1);
    }
}
