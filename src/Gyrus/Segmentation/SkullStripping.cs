using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Registration;

namespace Gyrus.Segmentation;

/// <summary>Finds the brain in a head scan: an atlas says roughly where it is, and the image where exactly it ends.</summary>
public static class SkullStripping
{
    /// <summary>An image whose content is no larger than this multiple of the atlas's brain may be stripped already.</summary>
    private const double LargestStrippedSize = 1.3;

    /// <summary>It is stripped if no more than this share of its content lies beyond the reach of the atlas's brain.</summary>
    private const double LargestStrayShare = 0.02;

    /// <summary>In the atlas's voxels: how far a stripped brain may pass the atlas's, and the half width of sulci that were blanked out.</summary>
    private const double Reach = 6, BlankedSulcus = 2;

    /// <summary>Makes a brain mask. An image that is empty or shows no brain raises <see cref="InputException"/>.</summary>
    public static SkullStrippingResult Strip(
        HeadScan scan, SkullStrippingOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        BrainAtlas atlas = options?.Atlas ?? BrainAtlas.BuiltIn;
        Slab.Refuse(scan.Grid, atlas);
        Volume<byte> content = Content(scan.Contrasts[0].Image);
        Volume<float> head = scan.AsT1Weighted();
        Volume<byte> atlasBrain = atlas.BrainMask();
        double voxel = atlas.VoxelSize;
        if (MayBeStripped(content, atlas))
        {
            (AtlasFit bare, List<string> doubts) = AtlasRegistration.Locate(atlas, head, hasSkull: false, isT1Weighted: true, progress, cancellation);
            Volume<byte> reach = Resampler.ResampleMask(atlasBrain.Dilate(Reach * voxel), bare.ToAtlas, content.Grid);
            if (content.Without(reach).CountInside() <= LargestStrayShare * content.CountInside())
            {
                return new SkullStrippingResult(Envelope(content, voxel), wasStripped: true, bare, doubts);
            }
        }

        return StripSkull(head, scan.SecondInversion, atlas, progress, cancellation);
    }

    /// <summary>The voxels that differ from the value that a stripped image is padded with.</summary>
    internal static Volume<byte> Content(Volume<float> image)
    {
        Grid grid = image.Grid;
        if (TensorPrimitives.Min<float>(image.Data) == TensorPrimitives.Max<float>(image.Data))
        {
            throw new InputException($"the image is empty: every voxel is {image.Data[0]}.");
        }

        float[] corners =
            [.. Enumerable.Range(0, 8).Select(k => image[(k & 1) * (grid.SizeX - 1), (k >> 1 & 1) * (grid.SizeY - 1), (k >> 2) * (grid.SizeZ - 1)])];
        return image.AnyOf(corners.CountBy(value => value).MaxBy(votes => votes.Value).Key).Not();
    }

    internal static bool MayBeStripped(Volume<byte> content, BrainAtlas atlas) =>
        content.CountInside() * content.Grid.VoxelVolume < LargestStrippedSize * atlas.BrainMask().CountInside() * atlas.Topology.Grid.VoxelVolume;

    /// <summary>The content of a stripped image, with any sulci and ventricles that were blanked out.</summary>
    internal static Volume<byte> Envelope(Volume<byte> content, double atlasVoxel)
    {
        Box box = Box.Around(content);
        return ConnectedComponents.FillHoles(content.Crop(box).Close(BlankedSulcus * atlasVoxel)).Uncrop(box, content.Grid);
    }

    /// <summary>
    /// A head-to-head fit can take the scalp for the brain's edge. So it only starts a first mask; the atlas's bare brain is
    /// then fitted to what that mask holds, and that outline is believed.
    /// </summary>
    private static SkullStrippingResult StripSkull(
        Volume<float> head, Volume<float>? secondInversion, BrainAtlas atlas, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        (AtlasFit rough, List<string> warnings) = AtlasRegistration.Locate(atlas, head, hasSkull: true, isT1Weighted: true, progress, cancellation);
        Volume<byte> outline = Outline(atlas, rough, head.Grid.Reoriented().WithSpacing(atlas.VoxelSize));
        var tissue = new HeadTissue(head, secondInversion, outline, cancellation);

        Volume<float> bare = tissue.Image.Masked(tissue.Brain(outline, isBelieved: false));
        AtlasFit fit = rough with { ToAtlas = AtlasRegistration.FitOutline(atlas, bare, progress, cancellation) };
        Volume<byte> better = Resampler.ResampleMask(atlas.BrainMask(), fit.ToAtlas, outline.Grid);

        // Where signal is lost the bare brain has no edge to fit, but the skull around it still placed the first outline.
        better = better.Or(tissue.LostSignal(outline).And(better.Dilate(Reach * atlas.VoxelSize)));
        Volume<byte> mask = tissue.Brain(better, isBelieved: true);
        Volume<byte> smooth = Gaussian.Smooth(mask.ToFloat(), atlas.VoxelSize).LinearOn(head.Grid).Above(0.4f);
        return new SkullStrippingResult(smooth, wasStripped: false, fit, warnings);
    }

    /// <summary>The atlas's brain on the part of a grid that holds it, with room to follow tissue beyond it.</summary>
    private static Volume<byte> Outline(BrainAtlas atlas, AtlasFit fit, Grid whole)
    {
        const int SketchVoxels = 4;
        Volume<byte> sketch = Resampler.ResampleMask(atlas.BrainMask(), fit.ToAtlas, whole.WithSpacing(SketchVoxels * atlas.VoxelSize));
        Grid near = whole.Crop(Box.Around(sketch.NearestOn(whole)).Grow(2 * SketchVoxels).Within(whole));
        Volume<byte> outline = Resampler.ResampleMask(atlas.BrainMask(), fit.ToAtlas, near);
        return outline.Crop(Box.Around(outline).Grow((int)HeadTissue.Reach + 1));
    }
}
