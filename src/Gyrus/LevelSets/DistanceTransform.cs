using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.LevelSets;

/// <summary>Exact Euclidean distances between voxel centres, by lower envelopes of parabolas (Felzenszwalb and Huttenlocher 2012).</summary>
internal static class DistanceTransform
{
    /// <summary>Up to this many voxels away, trying every offset in vectors is faster than building envelopes.</summary>
    private const int LongestSearch = 48;

    /// <summary>Millimetres to the nearest voxel of the mask: 0 inside it, and infinite if it is empty.</summary>
    public static Volume<float> ToMask(Volume<byte> mask) => Root(Squared(mask, toInside: true));

    /// <summary>Millimetres to the nearest voxel that is not in the mask. The grid's edge does not count as outside.</summary>
    public static Volume<float> ToBackground(Volume<byte> mask) => Root(Squared(mask, toInside: false));

    /// <summary>As <see cref="ToMask(Volume{byte})"/>, but beyond a reach in millimetres a distance is only known to exceed it.</summary>
    public static Volume<float> ToMask(Volume<byte> mask, double reach) => Root(SquaredWithin(mask, reach, toInside: true));

    /// <summary>As <see cref="ToBackground(Volume{byte})"/>, but beyond a reach in millimetres a distance is only known to exceed it.</summary>
    public static Volume<float> ToBackground(Volume<byte> mask, double reach) => Root(SquaredWithin(mask, reach, toInside: false));

    /// <summary>Squared distances that are exact up to a reach in millimetres, and too large beyond it.</summary>
    public static Volume<float> SquaredWithin(Volume<byte> mask, double reach, bool toInside)
    {
        Vector3D spacing = mask.Grid.Spacing;
        if (!(reach <= LongestSearch * spacing.Smallest))
        {
            return Squared(mask, toInside);
        }

        float[] Parabola(double step) => [.. Enumerable.Range(0, (int)Math.Max(reach / step, 0) + 1).Select(k => (float)(k * step * (k * step)))];
        var result = Volume<float>.Uninitialised(mask.Grid);
        (float inside, float outside) = toInside ? (0f, float.PositiveInfinity) : (float.PositiveInfinity, 0f);
        Parallelism.ForRanges(result.Data.Length, (start, end) =>
        {
            Span<float> part = result.Data.AsSpan(start..end);
            part.Fill(inside);
            for (int i = MaskLanes.Select(part, mask.Data.AsSpan(start..end), outside, part); i < part.Length; i++)
            {
                part[i] = mask.Data[start + i] != 0 ? inside : outside;
            }
        });
        SeparableFilter<LeastSum>.Apply(result, result, Parabola(spacing.X), Parabola(spacing.Y), Parabola(spacing.Z));
        return result;
    }

    private static Volume<float> Root(Volume<float> squared)
    {
        Parallelism.For(squared.Grid.SizeZ, z => TensorPrimitives.Sqrt(squared.Slice(z), squared.Slice(z)));
        return squared;
    }

    private static Volume<float> Squared(Volume<byte> mask, bool toInside)
    {
        Grid grid = mask.Grid;
        Vector3D spacing = grid.Spacing;
        var result = Volume<float>.Uninitialised(grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            for (int y = 0; y < grid.SizeY; y++)
            {
                ScanRow(mask.Row(y, z), toInside, (float)spacing.X, result.Row(y, z));
            }

            Envelopes(result.Data.AsSpan(z * grid.SliceLength), grid.SizeX, grid.SizeY, grid.SizeX, (float)spacing.Y);
        });
        Parallelism.For(grid.SizeY, y => Envelopes(result.Data.AsSpan(y * grid.SizeX), grid.SizeX, grid.SizeZ, grid.SliceLength, (float)spacing.Z));
        return result;
    }

    private static void ScanRow(ReadOnlySpan<byte> mask, bool toInside, float step, Span<float> squared)
    {
        float steps = float.PositiveInfinity;
        for (int x = 0; x < mask.Length; x++)
        {
            squared[x] = steps = (mask[x] != 0) == toInside ? 0 : steps + 1;
        }

        for (int x = mask.Length - 1; x >= 0; x--)
        {
            steps = float.MinNative(steps + 1, squared[x]);
            squared[x] = steps * step * (steps * step);
        }
    }

    /// <summary>Replaces each of <paramref name="lines"/> adjacent lines by min over j of f(j) + (step·(i − j))².</summary>
    private static void Envelopes(Span<float> data, int lines, int length, int stride, float step)
    {
        int[] apex = new int[length];
        float[] height = new float[length], start = new float[length + 1];
        float curvature = step * step;
        for (int line = 0; line < lines; line++)
        {
            int top = -1;
            for (int i = 0; i < length; i++)
            {
                float value = data[line + i * stride];
                if (float.IsPositiveInfinity(value))
                {
                    continue;
                }

                float crossing = float.NegativeInfinity;
                while (top >= 0 && (crossing = 0.5f * ((value - height[top]) / (curvature * (i - apex[top])) + i + apex[top])) <= start[top])
                {
                    top--;
                }

                top++;
                (apex[top], height[top], start[top]) = (i, value, crossing);
            }

            start[top + 1] = float.PositiveInfinity;
            for (int i = 0, k = 0; top >= 0 && i < length; i++)
            {
                while (start[k + 1] < i)
                {
                    k++;
                }

                data[line + i * stride] = height[k] + curvature * (i - apex[k]) * (i - apex[k]);
            }
        }
    }

    private readonly struct LeastSum : IFilterRule
    {
        public static float Weigh(float value, float tap) => value + tap;

        public static Vector<float> Weigh(Vector<float> value, float tap) => value + new Vector<float>(tap);

        public static float Join(float first, float second) => float.MinNative(first, second);

        public static Vector<float> Join(Vector<float> first, Vector<float> second) => Vector.MinNative(first, second);
    }
}
