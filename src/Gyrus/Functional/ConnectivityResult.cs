using Gyrus.Imaging;

namespace Gyrus.Functional;

/// <summary>Symmetric matrices over the regions. The row and column of a region without signal are NaN.</summary>
public sealed class ConnectivityResult
{
    /// <summary>Keeps the z of identical time courses finite, at 8.4.</summary>
    private const double HighestCorrelation = 1 - 1e-7;

    internal ConnectivityResult(RegionalSeries series, double[,] correlation, double[,] partial) =>
        (Series, Correlation, FisherZ, Partial) = (series, correlation, ToZ(correlation), partial);

    /// <summary>The time courses that were compared.</summary>
    public RegionalSeries Series { get; }

    /// <summary>The region of each row and column.</summary>
    public IReadOnlyList<Label> Regions => Series.Regions;

    /// <summary>Pearson's r, with 1 on the diagonal.</summary>
    public double[,] Correlation { get; }

    /// <summary>atanh r, with 0 on the diagonal.</summary>
    public double[,] FisherZ { get; }

    /// <summary>The correlation of two regions given all others, with 1 on the diagonal.</summary>
    public double[,] Partial { get; }

    /// <summary>The shrinkage that the partial correlations were computed with.</summary>
    public double Shrinkage { get; internal init; }

    /// <summary>What the user should know about the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    private static double[,] ToZ(double[,] r) => Rows.Table(r.GetLength(0), r.GetLength(1), (row, column) =>
        (row == column ? 0 : 1) * Math.Atanh(Math.Clamp(r[row, column], -HighestCorrelation, HighestCorrelation)));
}
