namespace Gyrus.Rodent.Tables;

/// <summary>One quantity for each region of a <see cref="RegionTable"/>.</summary>
/// <param name="Name">The column's heading.</param>
/// <param name="Values">In the order of the regions; NaN where there is none.</param>
public sealed record RegionColumn(string Name, IReadOnlyList<double> Values);
