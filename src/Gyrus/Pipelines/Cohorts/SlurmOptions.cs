namespace Gyrus.Pipelines.Cohorts;

/// <summary>Where and for how long the jobs of a <see cref="Cohort"/> run on a cluster.</summary>
public sealed record SlurmOptions
{
    /// <summary>By default the cluster's own.</summary>
    public string? Partition { get; init; }

    /// <summary>The account to charge; by default the user's own.</summary>
    public string? Account { get; init; }

    /// <summary>Each job's time limit; by default it follows the size of the scans.</summary>
    public int? Minutes { get; init; }

    /// <summary>Further options of sbatch, each as one word, such as --qos=long.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];
}
