using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent;

/// <summary>What <see cref="MouseBrain.Label"/> found, in the scan's corrected world.</summary>
public sealed class MouseLabelResult
{
    internal MouseLabelResult(MouseStripResult brain, MouseAtlas atlas, RegistrationResult fit, IReadOnlyList<string> warnings) =>
        (Brain, Atlas, ToAtlas, FromAtlas, Affine, FitScore, Warnings) = (brain, atlas, fit.Forward, fit.Inverse, fit.Affine, fit.Score, warnings);

    /// <summary>The header's correction, the bias-corrected scan, the mask and the affine fit.</summary>
    public MouseStripResult Brain { get; }

    /// <summary>The atlas that was fitted.</summary>
    public MouseAtlas Atlas { get; }

    /// <summary>Maps points of the scan to the atlas, and so pulls atlas images onto the scan.</summary>
    public Transform ToAtlas { get; }

    /// <summary>Maps points of the atlas to the scan, and so pulls the scan's images into atlas space.</summary>
    public Transform FromAtlas { get; }

    /// <summary>The affine part of <see cref="ToAtlas"/>.</summary>
    public Affine Affine { get; }

    /// <summary>How well the deformed template matches the scan, from 0 to 1.</summary>
    public double FitScore { get; }

    /// <summary>Corrections to the header, and signs of a poor fit; those of <see cref="Brain"/> are included.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Regions of the atlas on the scan's grid, within the brain mask. Fissures and the mask's rim take the nearest label.</summary>
    public Volume<int> Labels(RegionSet regions) => RegionSet.DrawAll([regions], Brain.Mask.Grid, ToAtlas, Brain.Mask)[0];
}
