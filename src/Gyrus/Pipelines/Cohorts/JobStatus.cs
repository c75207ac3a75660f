using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;

namespace Gyrus.Pipelines.Cohorts;

/// <summary>What has become of one run of a pipeline.</summary>
public sealed class JobStatus
{
    internal JobStatus(JobRecord record, SlurmTask? task = null) => (Record, Task) = (record, task);

    /// <summary>The start of its files' names, such as sub-01_ses-2_run-1.</summary>
    public string Name => Record.Name;

    /// <summary>The subject's label.</summary>
    public string Subject => Record.Subject;

    /// <summary>The session's label, if it has one.</summary>
    public string? Session => Record.Session;

    /// <summary>How far it has come.</summary>
    public JobState State => Record.State;

    /// <summary>Why it failed, waits or was skipped; otherwise empty.</summary>
    public string Reason => Record.Reason;

    /// <summary>Doubts about its inputs and results.</summary>
    public IReadOnlyList<string> Warnings => Record.Warnings;

    /// <summary>The Slurm task that was last submitted for it, such as 4711_2.</summary>
    public string? SlurmJob => Task?.Id;

    internal string StateWord => State == JobState.NotRun ? "not-run" : State.ToString().ToLowerInvariant();

    internal JobRecord Record { get; }

    internal SlurmTask? Task { get; }
}
