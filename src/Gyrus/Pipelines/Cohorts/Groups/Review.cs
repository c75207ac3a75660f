using Gyrus.Pipelines.Measures;

namespace Gyrus.Pipelines.Cohorts.Groups;

/// <summary>A job as the group level judges it.</summary>
internal sealed record Review(JobStatus Job, IReadOnlyList<Measure> Measures)
{
    /// <summary>Its reason for failing, its outliers and its own warnings.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    public Verdict Verdict { get; init; }

    public string Word => Verdict == Verdict.Unfinished ? Job.StateWord : Verdict.ToString().ToLowerInvariant();

    /// <summary>Orders jobs of one verdict: the largest of its measures' scores, counting fit scores before all others.</summary>
    public (double Quality, double Other) Score { get; init; }
}

/// <summary>In the order in which jobs are listed.</summary>
internal enum Verdict
{
    Failed,
    Outlier,
    Warning,
    Unfinished,
    Ok,
    Skipped,
}
