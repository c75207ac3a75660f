namespace Gyrus.Functional;

/// <summary>The breathing during a scan. Times count from the start of the first stored volume.</summary>
public sealed class BreathingResult
{
    internal BreathingResult(BreathTrace trace, TriggerAlignment alignment, double[] peaks, IReadOnlyList<Regressor> regressors) =>
        (Trace, Alignment, PeakSeconds, Regressors) = (trace, alignment, peaks, regressors);

    /// <summary>The baseline-corrected signal, and sines and cosines of the breathing phase, at the time of each slice.</summary>
    public IReadOnlyList<Regressor> Regressors { get; }

    /// <summary>The peaks of inspiration.</summary>
    public IReadOnlyList<double> PeakSeconds { get; }

    /// <summary>The rate of the median breath.</summary>
    public double BreathsPerMinute { get; internal init; }

    /// <summary>The time of the recording's first sample.</summary>
    public double StartSeconds => -Alignment.Onset;

    /// <summary>The volumes that sent pulses before the first stored one.</summary>
    public int DummyVolumes => Alignment.DummyVolumes;

    /// <summary>Pulses that were due during the scan, but not recorded.</summary>
    public int MissingTriggers => Alignment.Missing;

    /// <summary>Pulses during the scan that fit no slice.</summary>
    public int ExtraTriggers => Alignment.Extra;

    /// <summary>What the user should know about the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal BreathTrace Trace { get; }

    internal TriggerAlignment Alignment { get; }
}
