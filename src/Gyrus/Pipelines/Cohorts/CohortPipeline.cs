namespace Gyrus.Pipelines.Cohorts;

/// <summary>What is run on each subject of a cohort.</summary>
public enum CohortPipeline
{
    /// <summary>'gyrus cortex run', once for each MP2RAGE or T1w.</summary>
    Cortex,

    /// <summary>'gyrus fetal run', once for each session's T2w stacks.</summary>
    Fetal,

    /// <summary>'gyrus mouse run', once for each session.</summary>
    Mouse,
}
