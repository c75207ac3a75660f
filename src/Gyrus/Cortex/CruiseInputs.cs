using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Segmentation;

namespace Gyrus.Cortex;

/// <summary>The two probabilities that the surfaces follow, on a working grid with room for them to close.</summary>
internal sealed class CruiseInputs
{
    private const int ClosingVoxels = 2;

    public CruiseInputs(RegionTissues tissues, CruiseOptions options)
    {
        Volume<byte> white = tissues.Inside.Above(0.5f), grey = tissues.Region.Above(0.5f);
        if (white.CountInside() == 0 || grey.CountInside() == 0)
        {
            throw new InputException($"no voxel is {(white.CountInside() == 0 ? "white" : "grey")} matter with a probability above one half.");
        }

        Overlap.Require(options.Dura?.Grid, white.Grid, "the dura map");
        Overlap.Require(options.Vessels?.Grid, white.Grid, "the vessel map");
        Box extent = Box.Around(white).Grow(1);
        IsCutOff = extent != extent.Within(white.Grid);

        // Tissue that the image's edge cuts is continued straight on, so that the cut is not taken for a pial surface.
        int margin = ClosingVoxels + (int)Math.Ceiling(options.MaximumThickness / white.Grid.Spacing.Smallest) + 1;
        Grid = WorkingGrid.Around(white.Or(grey), margin);
        Volume<float> Import(Volume<float> map) => map.LinearOn(Grid, IsCutOff ? null : 0).Clone();
        (White, Tissue) = (Import(tissues.Inside), Import(tissues.Region));
        TensorPrimitives.Add(White.Data, Tissue.Data, Tissue.Data);
        Exclude(options.Dura, Tissue);
        if (options.Vessels is { } vessels)
        {
            Exclude(vessels.WithoutMissing().LinearOn(Grid).Masked(White.Above(0.5f).Open(1.5 * Grid.Spacing.X).Not()), White);
        }

        Box inner = Box.Of(Grid).Grow(-ClosingVoxels);
        (White, Tissue) = (White.Crop(inner).Uncrop(inner, Grid), Tissue.Crop(inner).Uncrop(inner, Grid));
    }

    public Grid Grid { get; }

    /// <summary>Whether the white matter reaches the edge of the image.</summary>
    public bool IsCutOff { get; }

    public Volume<float> White { get; }

    /// <summary>The probability of grey or white matter.</summary>
    public Volume<float> Tissue { get; }

    private void Exclude(Volume<float>? unwanted, Volume<float> probability)
    {
        float[] shares = unwanted is null ? [] : unwanted.WithoutMissing().LinearOn(Grid).Data;
        for (int i = 0; i < shares.Length; i++)
        {
            probability.Data[i] *= 1 - Math.Clamp(shares[i], 0, 1);
        }
    }
}
