using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Segmentation;

namespace Gyrus.Pipelines;

/// <summary>
/// All that <see cref="CortexPipeline"/> finds. To save memory, each volume but the mask covers only the box that it
/// needs; every one carries its grid, and all share the scan's world space.
/// </summary>
public sealed class CortexResult
{
    internal CortexResult(
        Volume<byte> mask, SkullStrippingResult? stripping, MgdmResult segmentation,
        IReadOnlyList<Hemisphere> hemispheres, IReadOnlyList<string> warnings) =>
        (Mask, Stripping, Segmentation, Hemispheres, Warnings) = (mask, stripping, segmentation, hemispheres, warnings);

    /// <summary>The brain mask, on the scan's grid.</summary>
    public Volume<byte> Mask { get; }

    /// <summary>The whole-brain segmentation.</summary>
    public MgdmResult Segmentation { get; }

    /// <summary>The left and the right cortex.</summary>
    public IReadOnlyList<Hemisphere> Hemispheres { get; }

    /// <summary>Doubts about the result, from every step.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Null if the mask was given.</summary>
    internal SkullStrippingResult? Stripping { get; }

    internal CortexVerdict.Check[] Checks =>
        field ??= CortexVerdict.Of(Mask.Grid, Segmentation.Quality, Segmentation.AtlasScale, Hemispheres[0].Surfaces, Hemispheres[1].Surfaces);
}
