using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Rodent;

/// <summary>What <see cref="MouseBrain.Strip"/> found. All of it lies on the scan's voxels, in the corrected world.</summary>
public sealed class MouseStripResult
{
    internal MouseStripResult(HeaderCorrection header, Volume<float> corrected, Volume<byte> mask) =>
        (Header, Corrected, Mask) = (header, corrected, mask);

    /// <summary>What was wrong with the header, if anything.</summary>
    public HeaderCorrection Header { get; }

    /// <summary>The whole scan, divided by the bias field that MICO fits to the brain.</summary>
    public Volume<float> Corrected { get; }

    /// <summary>The brain.</summary>
    public Volume<byte> Mask { get; }

    /// <summary>The lesion that was given, if any.</summary>
    public Volume<byte>? Lesion { get; internal init; }

    /// <summary>The affine map from the corrected world to the atlas's.</summary>
    public Affine ToAtlas { get; internal init; }

    /// <summary>How well the atlas's outline fits before any deformation: 0.5 to 0.65 in a head, and up to 1 in a stripped scan.</summary>
    public double FitScore { get; internal init; }

    /// <summary>The share of the atlas's brain that lies in the field of view.</summary>
    public double Coverage { get; internal init; }

    /// <summary>Whether the scan held only a brain to begin with.</summary>
    public bool WasStripped { get; internal init; }

    /// <summary>Corrections to the header, and signs of a poor fit.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether the scan's contrast is the opposite of the template's.</summary>
    internal bool IsReversed { get; init; }
}
