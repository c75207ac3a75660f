using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines.Measures;
using Gyrus.Rodent.Lesions;

namespace Gyrus.Pipelines.Mouse;

/// <summary>The numbers by which a session is compared with others.</summary>
internal static class SessionMeasures
{
    private const string Quality = RunMeasures.Quality, Volume = "volume_mm3";

    public static Measure[] Of(FittedAnatomy anatomy, LesionVolume? lesion) =>
    [
        new(Quality, "affine_fit", anatomy.Brain.FitScore, Worse.Low),
        new(Quality, "atlas_fit", anatomy.FitScore, Worse.Low),
        new(Quality, "coverage", anatomy.Brain.Coverage, Worse.Low),
        new(Quality, "anatomy_snr", anatomy.Snr.Ratio, Worse.Low),
        new(Volume, "brain_mask", anatomy.Brain.Mask.CountInside() * anatomy.Grid.VoxelVolume),
        .. lesion is null ? [] : SessionTables.Volumes(lesion).Select(volume => new Measure(Volume, volume.Name, volume.Value, Worse.Neither)),
    ];

    public static Measure[] Of(ScanResult scan, string tag) =>
    [
        new(Quality, $"{tag}_fit", scan.Aligned.FitScore, Worse.Low),
        new(Quality, $"{tag}_snr", scan.Snr?.Ratio ?? double.NaN, Worse.Low),
        .. Motion(scan) is { } motion ? [new Measure(Quality, $"{tag}_motion_mm", motion, Worse.High)] : Array.Empty<Measure>(),
    ];

    /// <summary>The mean distance by which slices were moved; null for a scan without motion correction.</summary>
    public static double? Motion(ScanResult scan) =>
        ((scan as DiffusionScanResult)?.Shifts ?? (scan as FunctionalScanResult)?.Cleaning.Shifts) is { Count: > 0 } shifts
            ? RestingState.MeanShifts(shifts).Average()
            : null;
}
