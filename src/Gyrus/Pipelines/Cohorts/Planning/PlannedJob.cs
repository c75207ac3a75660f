using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>One run of a pipeline, before it starts.</summary>
internal sealed record PlannedJob(string Name, BidsSession Session)
{
    /// <summary>What a process takes that only starts and refuses its input.</summary>
    private const long LeastBytes = 128 << 20;

    /// <summary>The images, the main one first.</summary>
    public IReadOnlyList<BidsFile> Sources { get; init; } = [];

    /// <summary>The words that follow the gyrus command.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why the job cannot start; null if it can.</summary>
    public string? Refusal { get; init; }

    /// <summary>Whether the refusal is no failure, as the subject has other sessions to process.</summary>
    public bool IsSkipped { get; init; }

    /// <summary>The memory that the pipeline is expected to take.</summary>
    public long PeakBytes { get; init; } = LeastBytes;
}
