using Gyrus.Functional;

namespace Gyrus.Pipelines.Mouse;

/// <summary>A cleaned resting-state series and its functional connectivity.</summary>
public sealed class FunctionalScanResult : ScanResult
{
    internal FunctionalScanResult(MouseScan scan, AlignedScan aligned, CleaningResult cleaning)
        : base(scan, aligned) => Cleaning = cleaning;

    /// <summary>The series, with its motion and its regressors.</summary>
    public CleaningResult Cleaning { get; }

    /// <summary>The time courses and matrices for each set of nodes, by its name.</summary>
    public IReadOnlyDictionary<string, ConnectivityResult> Connectivity { get; internal init; } = new Dictionary<string, ConnectivityResult>();
}
