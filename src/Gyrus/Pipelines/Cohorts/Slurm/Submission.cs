namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>One job array, stored as logs/slurm/N/submission.json beside its script and Slurm's logs.</summary>
/// <param name="Options">With the cores and memory of each task.</param>
/// <param name="Slurm">With the time limit of each task.</param>
/// <param name="WorkingFolder">Where relative paths among the pipeline's arguments start.</param>
/// <param name="Jobs">In the order of the array's indices, from 0.</param>
internal sealed record Submission(CohortOptions Options, SlurmOptions Slurm, string WorkingFolder, IReadOnlyList<SubmittedJob> Jobs)
{
    public const string FileName = "submission.json";

    public string ArrayId { get; init; } = "";

    /// <summary>Named by Slurm only where there are several.</summary>
    public string? Cluster { get; init; }

    public static Submission Read(string path) =>
        StoredJson.TryRead(path, StoredJson.Default.Submission) is { Options.MemoryMegabytes: > 0, Slurm.Minutes: > 0, ArrayId.Length: > 0 } read
        && read.ArrayId.All(char.IsAsciiDigit)
            ? read
            : throw new InputException(path, "this record of a job array is damaged; delete it once the array has left Slurm's queue.");
}

/// <summary>A job of an array, and the last attempt that it had when it was submitted.</summary>
internal sealed record SubmittedJob(string Name, string Subject, string? Session, Guid? AttemptBefore);
