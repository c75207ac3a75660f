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

    /// <summary>
    /// Takes out most of a surface coil's shading before the brain is found, and leaves tissue at about 1. The divisor is the local mean
    /// with each voxel weighted by its own intensity, so that air and bone do not lower it.
    /// </summary>
    /// <param name="head">An image with no negative or missing voxels.</param>
    /// <param name="size">The animal's size relative to a mouse's.</param>
    public static Volume<float> Evened(Volume<float> head, double size)
    {
        const double ReachMillimetres = 2;

        // Relative to bright tissue: dimmer parts are not raised in full, lest noise pass for tissue, and fat weighs no more than this.
        const float Dim = 0.15f, Brightest = 2;
        Grid coarse = head.Grid.WithSpacing(ReachMillimetres * size / 2);
        float[] Around(Volume<float> image) => Gaussian.Smooth(Gaussian.Downsample(image, coarse), ReachMillimetres * size).Data;
        float bright = Quantiles.Sample(head.Data, Foreground.Bright(head).Data) is { Count: > 0 } levels ? levels[0.9] : 1;
        Volume<float> level = new(head.Grid), squared = new(head.Grid);
        TensorPrimitives.Divide(head.Data, bright, level.Data);
        TensorPrimitives.Min(level.Data, Brightest, level.Data);
        TensorPrimitives.Multiply(level.Data, level.Data, squared.Data);
        float[] gains = [.. Around(squared).Zip(Around(level), (top, bottom) => bright * float.Hypot(top / (bottom + 1e-6f), Dim))];
        TensorPrimitives.Divide(head.Data, new Volume<float>(coarse, gains).LinearOn(head.Grid, outside: null).Data, level.Data);
        return level;
    }

    /// <summary>A copy in which the brain's median is 1.</summary>
    public static Volume<float> Scaled(Volume<float> image, Volume<byte> brain)
    {
        var scaled = new Volume<float>(image.Grid);
        TensorPrimitives.Divide(image.Data, Quantiles.Sample(image.Data, brain.And(image.Above(0f)).Data).Median, scaled.Data);
        return scaled;
    }
}
