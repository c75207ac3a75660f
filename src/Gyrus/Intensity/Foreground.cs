using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Tells the object in a magnitude image from the air around it.</summary>
internal static class Foreground
{
    private const float BrightestAirShare = 0.45f;

    /// <summary>The largest bright piece, with its holes filled.</summary>
    public static Volume<byte> Of(Volume<float> image) => ConnectedComponents.FillHoles(ConnectedComponents.Largest(Bright(image)));

    /// <summary>The voxels above Otsu's threshold of the square root, which keeps tissue that is far from a surface coil.</summary>
    public static Volume<byte> Bright(Volume<float> image)
    {
        var values = Quantiles.Sample(image.Data);
        float least = values[0.001];
        return image.Above(values[0.999] > least ? Otsu.Threshold(values, value => Math.Sqrt(Math.Max(value - least, 0))) : 0);
    }

    /// <summary>
    /// Whether a mask has split the tissue of an image without air, such as a small field of view: what it leaves out is too bright.
    /// </summary>
    public static bool SplitsTissue(Volume<byte> mask, Volume<float> image) =>
        Quantiles.Sample(image.Data, mask.Not().Data).Median > BrightestAirShare * Quantiles.Sample(image.Data, mask.Data).Median;

    /// <summary>A user's mask on the image's grid.</summary>
    public static Volume<byte> Placed(Volume<byte> mask, Grid grid) => mask.PlacedOn(grid);
}
