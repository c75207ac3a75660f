using Gyrus.Imaging;

namespace Gyrus.Functional;

/// <summary>Settings of <see cref="RegionalSeries.Extract"/>.</summary>
public sealed record RegionalSeriesOptions
{
    /// <summary>The regions' names and colours; others are named by their ids.</summary>
    public IReadOnlyList<Label> Names { get; init; } = [];

    /// <summary>Whether named regions that the label image lacks get a column too, so that all subjects have the same columns.</summary>
    public bool KeepAllNames { get; init; }
}
