using System.Numerics.Tensors;
using Gyrus.Numerics;
using static System.FormattableString;

namespace Gyrus.Functional;

/// <summary>Full and partial correlations between regional time courses.</summary>
public static class FunctionalConnectivity
{
    /// <summary>An estimated shrinkage is at least this, so that identical time courses can be inverted.</summary>
    private const double LeastShrinkage = 1e-3;

    private const int FewestVolumes = 3;

    /// <summary>Correlates every pair of regions.</summary>
    public static ConnectivityResult Estimate(RegionalSeries series, ConnectivityOptions? options = null, CancellationToken cancellation = default)
    {
        RegionalSeries.CheckCount(series.Regions.Count);
        if (series.Volumes < FewestVolumes || options?.Shrinkage is not (null or (>= 0 and < 1)))
        {
            throw new InputException($"correlation needs {FewestVolumes} volumes or more, and a shrinkage from 0 to below 1.");
        }

        double[]?[] all = Parallelism.Map(series.Regions.Count, region => series.Course(region).Standardised(), cancellation);
        int[] usable = [.. Enumerable.Range(0, all.Length).Where(region => all[region] is not null)];
        double[][] courses = usable.Length > 0 ? [.. all.OfType<double[]>()] : throw new InputException("no region's signal changes.");
        double[] Row(int row) => Array.ConvertAll(courses, other => Math.Clamp(TensorPrimitives.Dot<double>(courses[row], other), -1, 1));
        double[][] correlation = Parallelism.Map(courses.Length, Row, cancellation);
        double shrinkage = options?.Shrinkage ?? Math.Max(LedoitWolf(courses, correlation), LeastShrinkage);
        double[][] precision = Inverse(correlation, shrinkage, cancellation);
        double[,] full = Placed(all.Length, usable, (i, j) => correlation[i][j]);
        double[,] partial = Placed(all.Length, usable, (i, j) => -precision[i][j] / Math.Sqrt(precision[i][i] * precision[j][j]));
        return new ConnectivityResult(series, full, partial) { Shrinkage = shrinkage, Warnings = [.. Doubts(series, usable.Length, shrinkage)] };
    }

    private static IEnumerable<string> Doubts(RegionalSeries series, int usable, double shrinkage)
    {
        // Regions without a voxel were reported when the series was extracted.
        if (series.Regions.Count - series.VoxelCounts.Count(voxels => voxels == 0) - usable is > 0 and var unusable)
        {
            yield return $"{unusable} of {series.Regions.Count} time courses are constant or have missing values, and get no correlations.";
        }

        double[][] whole = [.. Enumerable.Range(0, series.Regions.Count).Select(series.Course).Where(course => course.All(double.IsFinite))];
        foreach (string doubt in SteadyState.Doubts([.. Enumerable.Range(0, series.Volumes).Select(t => whole.Average(course => course[t]))]))
        {
            yield return doubt;
        }

        if (usable > series.Volumes)
        {
            yield return Invariant($"{usable} regions outnumber the {series.Volumes} volumes, so the partial correlations ")
                + Invariant($"rest on their shrinkage of {shrinkage:G2}: compare them only between scans of one length.");
        }
    }

    /// <summary>b² / d² of Ledoit and Wolf (2004), for courses of unit length: (Σₜ |xₜ|⁴ − |R|² / T) / |R − I|².</summary>
    private static double LedoitWolf(double[][] courses, double[][] correlation)
    {
        double[] squares = new double[courses[0].Length];
        Array.ForEach(courses, course => TensorPrimitives.MultiplyAdd(course, course, squares, squares));
        double total = correlation.Sum(row => TensorPrimitives.SumOfSquares<double>(row));
        double error = TensorPrimitives.SumOfSquares<double>(squares) - total / squares.Length, distance = total - courses.Length;
        return error < distance ? error / distance : 1;
    }

    private static double[][] Inverse(double[][] correlation, double shrinkage, CancellationToken cancellation)
    {
        int size = correlation.Length;
        double[] factor = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            TensorPrimitives.Multiply(correlation[row], 1 - shrinkage, factor.AsSpan(row * size));
            factor[row * size + row] = 1;
        }

        if (!Cholesky.Factor(factor, size))
        {
            throw new InputException($"the time courses of these {size} regions are not independent, so partial correlation needs some shrinkage.");
        }

        return Parallelism.Map(size, Column, cancellation);

        double[] Column(int index)
        {
            double[] column = new double[size];
            column[index] = 1;
            Cholesky.Solve(factor, column);
            return column;
        }
    }

    private static double[,] Placed(int size, int[] usable, Func<int, int, double> value)
    {
        double[,] matrix = Rows.Table(size, size, (_, _) => double.NaN);
        for (int i = 0; i < usable.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[usable[i], usable[j]] = matrix[usable[j], usable[i]] = i == j ? 1 : value(i, j);
            }
        }

        return matrix;
    }
}
