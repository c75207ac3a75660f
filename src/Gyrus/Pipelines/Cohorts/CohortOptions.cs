namespace Gyrus.Pipelines.Cohorts;

/// <summary>Settings of a <see cref="Cohort"/>. An empty list selects everything.</summary>
public sealed record CohortOptions
{
    /// <summary>By default the pipeline whose results are in the output folder, or else the cortex pipeline.</summary>
    public CohortPipeline? Pipeline { get; init; }

    /// <summary>Labels of subjects, with or without sub-.</summary>
    public IReadOnlyList<string> Subjects { get; init; } = [];

    /// <summary>Labels of sessions, with or without ses-.</summary>
    public IReadOnlyList<string> Sessions { get; init; } = [];

    /// <summary>Entities such as run-1, and suffixes such as T1w, that the images must have. Several of one kind are alternatives.</summary>
    public IReadOnlyList<string> Filters { get; init; } = [];

    /// <summary>The name of the only job to run, such as sub-01_run-2.</summary>
    public string? Job { get; init; }

    /// <summary>A folder of brain masks, laid out as the data set is. By default masks are looked for beside the images.</summary>
    public string? Masks { get; init; }

    /// <summary>Further arguments of the pipeline's command, in which {subject}, {session} and {name} stand for each job's own.</summary>
    public IReadOnlyList<string> PipelineArguments { get; init; } = [];

    /// <summary>Whether the pipeline is run with --overwrite.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The words that start gyrus. Each job is a process of its own, so that one that crashes takes no other with it.</summary>
    public IReadOnlyList<string> Command { get; init; } = ["gyrus"];

    /// <summary>The cores that jobs share on this machine, by default all; or that each job asks of Slurm, by default 2.</summary>
    public int? Cores { get; init; }

    /// <summary>The MiB that jobs share on this machine, by default 80% of it; or that each job asks of Slurm, by default an estimate.</summary>
    public int? MemoryMegabytes { get; init; }

    /// <summary>The most jobs that run at a time.</summary>
    public int? MostAtOnce { get; init; }
}
