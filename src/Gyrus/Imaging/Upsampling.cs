using System.Numerics.Tensors;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>
/// Brings a scan onto finer voxels without adding blur. A voxel is the mean over its extent, so the running sum of voxels is known
/// exactly at their borders; that sum is interpolated, and its differences are the finer voxels. Linear interpolation of 2 mm
/// slices would instead triple the variance of their blur, and dim thin gyri until they pass for cortex.
/// </summary>
internal static class Upsampling
{
    /// <summary>The borders on each side that the interpolating polynomial passes through.</summary>
    private const int Reach = 4;

    /// <summary>An axis is refined if its voxels are larger than the target's by this factor.</summary>
    private const double LeastRatio = 1.02;

    /// <summary>Axes that are not parallel to the target's, or not coarser, are interpolated linearly. Beyond the image lies 0.</summary>
    public static Volume<float> SharpOn(Volume<float> image, Grid grid)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Affine toImage = image.Grid.WorldToVoxel * grid.VoxelToWorld;
            int[] along = [.. Enumerable.Range(0, 3).Where(other => Math.Abs(toImage[axis, other]) * grid.Size(other) > 1e-3)];
            if (along is [var parallel] && Math.Abs(toImage[axis, parallel]) * LeastRatio < 1)
            {
                image = Refine(image, axis, toImage[axis, 3], toImage[axis, parallel], grid.Size(parallel));
            }
        }

        return image.LinearOn(grid);
    }

    private static Volume<float> Refine(Volume<float> image, int axis, double start, double step, int count)
    {
        Grid from = image.Grid;
        Vector3D Along(double value, double others) => new(axis == 0 ? value : others, axis == 1 ? value : others, axis == 2 ? value : others);
        int Size(int which) => which == axis ? count : from.Size(which);
        var result = new Volume<float>(from.Derive(Size(0), Size(1), Size(2), Affine.Scaling(Along(step, 1)) with { Offset = Along(start, 0) }));
        (int size, int run) = (from.Size(axis), from.Stride(axis));
        (int Voxel, float Weight)[][] taps = [.. Enumerable.Range(0, count).Select(i => Taps(start + step * i, Math.Abs(step), size))];
        Parallelism.ForRanges(
            result.Data.Length / run,
            (first, end) =>
            {
                for (int line = first; line < end; line++)
                {
                    Sum(taps[line % count], image.Data.AsSpan(line / count * size * run), result.Data.AsSpan(line * run, run));
                }
            },
            rangeLength: Math.Max(4096 / run, 1));
        return result;
    }

    private static void Sum((int Voxel, float Weight)[] taps, ReadOnlySpan<float> source, Span<float> target)
    {
        foreach ((int voxel, float weight) in taps)
        {
            if (target.Length == 1)
            {
                target[0] += source[voxel] * weight;
            }
            else
            {
                TensorPrimitives.MultiplyAdd(source.Slice(voxel * target.Length, target.Length), weight, target, target);
            }
        }
    }

    /// <summary>The weights of the voxels in the mean over a width around a position. Edge voxels are extended.</summary>
    private static (int Voxel, float Weight)[] Taps(double centre, double width, int size) => centre < -0.5 || centre > size - 0.5 ? [] :
    [
        .. Enumerable.Range((int)Math.Round(centre) - Reach - 1, 2 * Reach + 3).Select(voxel => (
            Math.Clamp(voxel, 0, size - 1), (float)((ShareBelow(voxel, centre + width / 2) - ShareBelow(voxel, centre - width / 2)) / width))),
    ];

    /// <summary>A voxel's weight in the running sum at a position, by Lagrange's polynomial through the nearest borders.</summary>
    private static double ShareBelow(int voxel, double position)
    {
        double place = position + 0.5;
        int[] borders = [.. Enumerable.Range((int)Math.Floor(place) - Reach + 1, 2 * Reach)];
        return borders.Where(border => border > voxel)
            .Sum(border => borders.Where(other => other != border).Aggregate(1.0, (product, other) => product * (place - other) / (border - other)));
    }
}
