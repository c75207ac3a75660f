namespace Gyrus.Pipelines.Cohorts;

/// <summary>How far a job has come.</summary>
public enum JobState
{
    /// <summary>It was never started or submitted.</summary>
    NotRun,

    /// <summary>It waits in Slurm's queue.</summary>
    Queued,

    /// <summary>It runs now.</summary>
    Running,

    /// <summary>All its results are written.</summary>
    Finished,

    /// <summary>It was refused, crashed or was killed.</summary>
    Failed,

    /// <summary>The session has no images for this pipeline, but another session of its subject has.</summary>
    Skipped,
}
