using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>How a filter weighs a voxel, and how it joins two. Each member must do the same to a number as to a vector's lanes.</summary>
internal interface IFilterRule
{
    static abstract float Weigh(float value, float tap);

    static abstract Vector<float> Weigh(Vector<float> value, float tap);

    static abstract float Join(float first, float second);

    static abstract Vector<float> Join(Vector<float> first, Vector<float> second);
}

/// <summary>Filters along each axis in turn, with edge voxels extended. Kernels are symmetric, and given from their centre outwards.</summary>
internal static class SeparableFilter<TRule>
    where TRule : struct, IFilterRule
{
    /// <summary>The source may be the target.</summary>
    public static void Apply(Volume<float> source, Volume<float> target, float[] alongX, float[] alongY, float[] alongZ)
    {
        (Grid grid, float[] data) = (target.Grid, target.Data);
        Parallelism.For(grid.SizeZ, z =>
        {
            if (source.Data != data)
            {
                source.Slice(z).CopyTo(target.Slice(z));
            }

            AlongRows(target.Slice(z), grid.SizeX, alongX);
            AcrossRows(data.AsSpan(z * grid.SliceLength), grid.SizeX, grid.SizeY, grid.SizeX, alongY);
        });
        Parallelism.For(grid.SizeY, y => AcrossRows(data.AsSpan(y * grid.SizeX), grid.SizeX, grid.SizeZ, grid.SliceLength, alongZ));
    }

    private static bool ChangesNothing(float[] kernel) => kernel is [var tap] && TRule.Weigh(1f, tap) == 1;

    private static void AlongRows(Span<float> slice, int width, float[] kernel)
    {
        int radius = kernel.Length - 1;
        if (ChangesNothing(kernel))
        {
            return;
        }

        float[] padded = ArrayPool<float>.Shared.Rent(width + 2 * radius);
        for (int start = 0; start < slice.Length; start += width)
        {
            Span<float> row = slice.Slice(start, width);
            padded.AsSpan(0, radius).Fill(row[0]);
            row.CopyTo(padded.AsSpan(radius));
            padded.AsSpan(radius + width, radius).Fill(row[^1]);
            Combine(padded, radius, 1, kernel, row);
        }

        ArrayPool<float>.Shared.Return(padded);
    }

    private static void AcrossRows(Span<float> data, int width, int rows, int stride, float[] kernel)
    {
        int radius = kernel.Length - 1;
        if (ChangesNothing(kernel))
        {
            return;
        }

        float[] padded = ArrayPool<float>.Shared.Rent(width * (rows + 2 * radius));
        for (int row = -radius; row < rows + radius; row++)
        {
            data.Slice(Math.Clamp(row, 0, rows - 1) * stride, width).CopyTo(padded.AsSpan((row + radius) * width));
        }

        for (int row = 0; row < rows; row++)
        {
            Combine(padded, (row + radius) * width, width, kernel, data.Slice(row * stride, width));
        }

        ArrayPool<float>.Shared.Return(padded);
    }

    private static void Combine(float[] source, int centre, int step, float[] kernel, Span<float> target)
    {
        int lanes = Vector<float>.Count;
        if (target.Length < lanes)
        {
            for (int x = 0; x < target.Length; x++)
            {
                float sum = TRule.Weigh(source[centre + x], kernel[0]);
                for (int k = 1; k < kernel.Length; k++)
                {
                    sum = TRule.Join(sum, TRule.Weigh(TRule.Join(source[centre + x - k * step], source[centre + x + k * step]), kernel[k]));
                }

                target[x] = sum;
            }

            return;
        }

        ref float first = ref MemoryMarshal.GetArrayDataReference(source);
        for (int next = 0; next < target.Length; next += lanes)
        {
            // The last vector overlaps the one before it instead of running past the row.
            int x = Math.Min(next, target.Length - lanes);
            nuint below = (nuint)(centre + x), above = below;
            Vector<float> sum = TRule.Weigh(Vector.LoadUnsafe(ref first, below), kernel[0]);
            for (int k = 1; k < kernel.Length; k++)
            {
                below -= (nuint)step;
                above += (nuint)step;
                sum = TRule.Join(sum, TRule.Weigh(TRule.Join(Vector.LoadUnsafe(ref first, below), Vector.LoadUnsafe(ref first, above)), kernel[k]));
            }

            sum.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)x);
        }
    }
}
