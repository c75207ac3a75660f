namespace Gyrus.Formats.Physio;

/// <summary>Breathing and scanner pulses, recorded during a scan.</summary>
public sealed record PhysioRecording
{
    /// <summary>The breathing sensor's signal in any unit; NaN where a sample is missing.</summary>
    public required IReadOnlyList<float> Respiration { get; init; }

    /// <summary>Samples a second.</summary>
    public required double Hertz { get; init; }

    /// <summary>When each of the scanner's pulses began, in seconds from the first sample, in rising order.</summary>
    public IReadOnlyList<double> Triggers { get; init; } = [];

    /// <summary>The time of the first sample, counted from the start of the first stored volume, if it is known. Usually negative.</summary>
    public double? StartSeconds { get; init; }

    internal double Seconds => Respiration.Count / Hertz;
}
