namespace Gyrus.Pipelines.Measures;

/// <summary>One number by which a run is compared with those of other subjects.</summary>
/// <param name="Table">What is measured, with its unit, such as thickness_mm. A cohort gets one table for each.</param>
/// <param name="Name">The column in that table, such as left.</param>
/// <param name="Value">NaN if it is missing.</param>
/// <param name="Worse">Which unusual values are a reason to look at the run.</param>
internal sealed record Measure(string Table, string Name, double Value, Worse Worse = Worse.Either);

internal enum Worse
{
    Either,
    Low,
    High,
    Neither,
}
