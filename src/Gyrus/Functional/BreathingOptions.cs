namespace Gyrus.Functional;

/// <summary>Settings of <see cref="Breathing.Analyse"/>.</summary>
public sealed record BreathingOptions
{
    /// <summary>
    /// How many volumes sent trigger pulses before the first stored one. If given, the scan is placed by the first pulse;
    /// otherwise by the recording's start time, or else by the last pulse.
    /// </summary>
    public int? DummyVolumes { get; init; }

    /// <summary>How many multiples of the breathing phase get a sine and a cosine, from 0 to 6.</summary>
    public int Harmonics { get; init; } = 2;
}
