using Gyrus.Imaging;

namespace Gyrus.Functional;

/// <summary>Settings of <see cref="RestingState.Clean"/>.</summary>
public sealed record CleaningOptions
{
    /// <summary>When the volumes and slices were acquired.</summary>
    public ScanTiming Timing { get; init; } = new();

    /// <summary>The brain, on any grid. Motion is measured on it, smoothing stays within it, and the result is 0 outside it.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>Stored volumes to drop from the start, before the signal has settled. Breathing and regressors still cover all.</summary>
    public int DiscardVolumes { get; init; }

    /// <summary>Whether to keep any further volumes that precede the steady state. By default they are dropped too, with a warning.</summary>
    public bool KeepUnsteadyVolumes { get; init; }

    /// <summary>Whether to align each slice within its plane, and regress its motion out.</summary>
    public bool CorrectMotion { get; init; } = true;

    /// <summary>Whether to interpolate all slices to one time, which needs their times.</summary>
    public bool CorrectSliceTiming { get; init; }

    /// <summary>The breathing to regress out, from <see cref="Functional.Breathing.Analyse"/>.</summary>
    public BreathingResult? Breathing { get; init; }

    /// <summary>The filter, the drift, and regressors beyond those of motion and breathing.</summary>
    public RegressionOptions Regression { get; init; } = new();

    /// <summary>The full width at half maximum of the in-plane smoothing in true millimetres; 0 turns it off. The default suits a mouse.</summary>
    public double SmoothingFwhm { get; init; } = 0.3;
}
