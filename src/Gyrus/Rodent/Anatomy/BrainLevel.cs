using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Evens out a scan's intensities by those of its brain.</summary>
internal static class BrainLevel
{
    public static Volume<float> Unbiased(Volume<float> image, Volume<byte> brain, CancellationToken cancellation) =>
        BiasCorrection.Correct(image, new BiasOptions { Method = BiasMethod.Mico, Mask = brain }, null, cancellation).Corrected;

    /// <summary>A copy in which the brain's median is 1.</summary>
    public static Volume<float> Scaled(Volume<float> image, Volume<byte> brain)
    {
        var scaled = new Volume<float>(image.Grid);
        TensorPrimitives.Divide(image.Data, Quantiles.Sample(image.Data, brain.And(image.Above(0f)).Data).Median, scaled.Data);
        return scaled;
    }
}
