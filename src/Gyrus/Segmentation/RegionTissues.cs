using System.Numerics.Tensors;
using Gyrus.Imaging;

namespace Gyrus.Segmentation;

/// <summary>The probabilities, summing to one, of a sheet of grey matter, of what it encloses, and of all else.</summary>
public sealed class RegionTissues
{
    internal RegionTissues(Volume<float> inside, Volume<float> region) => (Inside, Region) = (inside, region);

    /// <summary>White matter, with the structures that it surrounds.</summary>
    public Volume<float> Inside { get; }

    /// <summary>The grey matter.</summary>
    public Volume<float> Region { get; }

    /// <summary>Fluid, and whatever else lies outside the grey matter.</summary>
    public Volume<float> Background => field ??= Remainder();

    /// <summary>
    /// Takes tissue maps from any source, in any one unit, and scales them to sum to one. They are brought to the grid of
    /// <paramref name="inside"/>. Without a <paramref name="background"/>, the other two must be probabilities from 0 to 1.
    /// </summary>
    public static RegionTissues FromProbabilities(Volume<float> inside, Volume<float> region, Volume<float>? background = null)
    {
        Grid grid = inside.Grid;
        Overlap.Require(region.Grid, grid, "the grey matter map");
        Overlap.Require(background?.Grid, grid, "the background map");
        float[] white = inside.WithoutMissing().Data, grey = region.WithoutMissing().LinearOn(grid).Data;
        float[]? rest = background?.WithoutMissing().LinearOn(grid).Data;
        if (rest is null && Math.Max(TensorPrimitives.Max<float>(white), TensorPrimitives.Max<float>(grey)) > 1.5f)
        {
            throw new InputException("the tissue maps hold values above 1; scale them to 0 to 1, or give the background map too.");
        }

        var tissues = new RegionTissues(new Volume<float>(grid), new Volume<float>(grid));
        for (int i = 0; i < white.Length; i++)
        {
            float w = MathF.Max(white[i], 0), g = MathF.Max(grey[i], 0);
            float total = rest is null ? MathF.Max(w + g, 1) : w + g + MathF.Max(rest[i], 0);
            (tissues.Inside.Data[i], tissues.Region.Data[i]) = total > 0 ? (w / total, g / total) : (0, 0);
        }

        return tissues;
    }

    /// <summary>The likeliest tissue at each voxel: 2 inside, 1 in the region and 0 in the background.</summary>
    public Volume<byte> Classes()
    {
        var classes = new Volume<byte>(Inside.Grid);
        for (int i = 0; i < classes.Data.Length; i++)
        {
            (float inside, float grey) = (Inside.Data[i], Region.Data[i]);
            classes.Data[i] = 1 - inside - grey >= MathF.Max(inside, grey) ? (byte)0 : inside > grey ? (byte)2 : (byte)1;
        }

        return classes;
    }

    private Volume<float> Remainder() => new(Inside.Grid, [.. Inside.Data.Zip(Region.Data, (inside, grey) => MathF.Max(1 - inside - grey, 0))]);
}
