using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Registration;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>What the later steps need of the anatomical scan. It leaves out the atlas, so that it is small enough to store.</summary>
internal sealed record FittedAnatomy(
    string Name, MouseScanKind Kind, MouseStripResult Brain, Transform ToAtlas, Transform FromAtlas, double FitScore)
{
    public Grid Grid => Brain.Mask.Grid;

    public required SnrResult Snr { get; init; }

    /// <summary>The anatomical scans that failed, or were not needed.</summary>
    public required IReadOnlyList<UnusedScan> Unused { get; init; }

    /// <summary>The lesion on the atlas's grid.</summary>
    public Volume<byte> LesionIn(MouseAtlas atlas)
    {
        // The inverse is solved for each point, so it is sampled at a spacing in millimetres that still follows the deformation.
        const double Spacing = 0.2;
        Grid grid = atlas.Annotation.Grid;
        return Resampler.ResampleMask(Brain.Lesion!, DisplacementField.Sample(FromAtlas, grid.WithSpacing(Spacing)), grid);
    }
}
