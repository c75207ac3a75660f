using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Atlases;

/// <summary>Grows labelled seeds quickly through tissue and slowly through fluid, so that they meet in the fissures between them.</summary>
internal static class FissureWatershed
{
    /// <summary>The range of the tissue scale over which speed rises with its cube.</summary>
    private const float Darkest = 0.3f, Brightest = 1;

    /// <param name="seeds">Labels, and 0 where one is to be found.</param>
    /// <param name="scale">The image on the tissue scale.</param>
    /// <param name="within">Where the seeds may grow; elsewhere 0 stays 0.</param>
    public static Volume<byte> Grow(Volume<byte> seeds, Volume<float> scale, Volume<byte> within)
    {
        (Volume<float> time, Volume<float> slowness) = (new(seeds.Grid), new(seeds.Grid));
        Parallelism.ForRanges(seeds.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float speed = float.ClampNative(scale.Data[i], Darkest, Brightest);
                time.Data[i] = seeds.Data[i] != 0 ? 0 : float.PositiveInfinity;
                slowness.Data[i] = within.Data[i] != 0 ? 1 / (speed * speed * speed) : float.PositiveInfinity;
            }
        });

        int[] sources = FastMarching.Run(time, slowness, float.MaxValue);
        var grown = Volume<byte>.Uninitialised(seeds.Grid);
        Parallelism.ForRanges(sources.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                grown.Data[i] = sources[i] < 0 ? (byte)0 : seeds.Data[sources[i]];
            }
        });
        return grown;
    }
}
