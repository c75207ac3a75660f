using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Pulls volumes through a transform onto a grid. The transform maps the grid's world to the volume's.</summary>
public static class Resampler
{
    /// <summary>
    /// Resamples an image. Voxels that land beyond it get <paramref name="outside"/>, and those beside a missing voxel are missing.
    /// </summary>
    public static Volume<float> Resample(
        Volume<float> image, Transform transform, Grid target, Interpolation interpolation = Interpolation.Linear, float outside = 0) =>
        interpolation switch
        {
            Interpolation.Linear => Pull(new LinearKernel(image), image.Grid, transform, target, outside),
            Interpolation.Cubic => Pull(new CubicKernel(image), image.Grid, transform, target, outside),
            _ => PullDiscrete(image, transform, target, interpolation, outside),
        };

    /// <summary>Resamples each volume of a series.</summary>
    public static Series<float> ResampleSeries(
        Series<float> series, Transform transform, Grid target, Interpolation interpolation = Interpolation.Linear) =>
        new(series.Frames.Select(frame => Resample(frame, transform, target, interpolation)))
        {
            FrameSeconds = series.FrameSeconds,
            Components = series.Components,
        };

    /// <summary>Resamples labels, by <see cref="Interpolation.Label"/> or <see cref="Interpolation.Nearest"/>. Beyond the volume lies 0.</summary>
    public static Volume<int> ResampleLabels(
        Volume<int> labels, Transform transform, Grid target, Interpolation interpolation = Interpolation.Label) =>
        PullDiscrete(labels, transform, target, interpolation, 0);

    /// <summary>Resamples a mask, with a smooth border.</summary>
    public static Volume<byte> ResampleMask(Volume<byte> mask, Transform transform, Grid target) =>
        PullDiscrete(mask, transform, target, Interpolation.Label, (byte)0);

    /// <summary>Resamples values of any type without changing one.</summary>
    internal static Volume<T> PullDiscrete<T>(Volume<T> volume, Transform transform, Grid target, Interpolation interpolation, T outside)
        where T : unmanaged, IEquatable<T> => interpolation switch
        {
            Interpolation.Nearest => Pull(new NearestKernel<T>(volume), volume.Grid, transform, target, outside),
            Interpolation.Label => Pull(new LabelKernel<T>(volume), volume.Grid, transform, target, outside),
            _ => throw new InputException("labels cannot be averaged; use label or nearest interpolation."),
        };

    private static Volume<T> Pull<T, TKernel>(TKernel kernel, Grid source, Transform transform, Grid target, T outside)
        where T : unmanaged
        where TKernel : struct, IKernel<T>
    {
        var result = Volume<T>.Uninitialised(target);
        Transform toVoxel = transform.Then(new AffineTransform(source.WorldToVoxel));
        bool meets = false;
        Parallelism.For(target.SizeZ, z =>
        {
            (Vector3 low, Vector3 high) = (new(-0.5f), new Vector3(source.SizeX, source.SizeY, source.SizeZ) - new Vector3(0.5f));
            (TKernel local, Vector3[] points) = (kernel, new Vector3[target.SizeX]);
            bool sliceMeets = false;
            for (int y = 0; y < target.SizeY; y++)
            {
                toVoxel.MapRow(target, y, z, points);
                Span<T> row = result.Row(y, z);
                for (int x = 0; x < row.Length; x++)
                {
                    bool inside = Vector3.GreaterThanOrEqualAll(points[x], low) && Vector3.LessThanAll(points[x], high);
                    row[x] = inside ? local.At(points[x]) : outside;
                    sliceMeets |= inside;
                }
            }

            if (sliceMeets)
            {
                meets = true;
            }
        });
        if (!meets && source.Source() is { } file)
        {
            InputWarnings.Raise(file, "the transform puts all of this outside the result's grid; check its direction, and both headers.");
        }

        return result;
    }
}
