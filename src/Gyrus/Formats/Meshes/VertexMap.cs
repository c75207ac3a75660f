namespace Gyrus.Formats.Meshes;

/// <summary>A number for each vertex of a mesh.</summary>
/// <param name="Name">What the numbers are, such as "thickness".</param>
/// <param name="Values">The numbers, in the order of the vertices; NaN where there is none.</param>
public sealed record VertexMap(string Name, float[] Values)
{
    /// <summary>A statistic's GIFTI intent, such as TTEST; null for other values.</summary>
    internal string? Statistic { get; init; }

    /// <summary>The entries intent_p1 to intent_p3, which hold a statistic's degrees of freedom.</summary>
    internal IReadOnlyList<(string Name, string? Value)> StatisticParameters { get; init; } = [];
}
