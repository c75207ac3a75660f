using Gyrus.Formats;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>The last attempt at a job, stored as logs/NAME.job.json. Only the holder of the job's lock changes it.</summary>
internal sealed record JobRecord(string Name, string Subject, string? Session, JobState State)
{
    private const string Ending = ".job.json";

    public FailureCause Cause { get; init; }

    public string Reason { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The images, relative to the data set.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    public IReadOnlyList<DerivativeLink> Links { get; init; } = [];

    /// <summary>Differs for each attempt, so that attempts are told apart without comparing the clocks of machines.</summary>
    public Guid Attempt { get; init; }

    /// <summary>The array task that made this attempt, such as 4711_2.</summary>
    public string? SlurmTask { get; init; }

    public static JobRecord? Read(DerivativeFolder folder, string name) =>
        StoredJson.TryRead(PathOf(folder, name), StoredJson.Default.JobRecord) is { } record && record.Name == name ? record : null;

    public static IEnumerable<string> Names(DerivativeFolder folder) => Directory.Exists(folder.Logs)
        ? InputFile.Guard(folder.Logs, () => Directory.GetFiles(folder.Logs, "*" + Ending)).Select(path => Path.GetFileName(path)[..^Ending.Length])
        : [];

    public JobRecord Failed(FailureCause cause, string reason) => this with { State = JobState.Failed, Cause = cause, Reason = reason };

    public void Write(DerivativeFolder folder) => StoredJson.Write(PathOf(folder, Name), this, StoredJson.Default.JobRecord);

    public static string PathOf(DerivativeFolder folder, string name) => Path.Combine(folder.Logs, name + Ending);
}

internal enum FailureCause
{
    None,
    Input,
    Memory,
    Time,
    Stopped,
    OwnFault,
}
