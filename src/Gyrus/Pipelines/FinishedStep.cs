namespace Gyrus.Pipelines;

/// <summary>What a run record holds of a step whose files are all written.</summary>
/// <param name="Key">The hash of all that the step used.</param>
/// <param name="Files">The hash of each file that it wrote, by its path relative to the record.</param>
/// <param name="Warnings">What it warned of, to be said again when the step is skipped.</param>
internal sealed record FinishedStep(string Key, Dictionary<string, string> Files, IReadOnlyList<string> Warnings);
