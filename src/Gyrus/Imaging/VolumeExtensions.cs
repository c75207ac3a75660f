using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Whole-volume conversions, masks and crops.</summary>
internal static class VolumeExtensions
{
    /// <summary>Converts voxels; values beyond an integer type's range are clamped and fractions are cut off.</summary>
    public static Volume<TTo> As<TFrom, TTo>(this Volume<TFrom> volume)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo>
    {
        var result = Volume<TTo>.Uninitialised(volume.Grid);
        Parallelism.ForRanges(
            result.Data.Length,
            (start, end) => TensorPrimitives.ConvertSaturating<TFrom, TTo>(volume.Data.AsSpan(start..end), result.Data.AsSpan(start..end)),
            Parallelism.CopyLength);
        return result;
    }

    public static Volume<float> ToFloat<T>(this Volume<T> volume)
        where T : unmanaged, INumberBase<T> => volume.As<T, float>();

    /// <summary>The mask of voxels above a threshold. NaN is outside.</summary>
    public static Volume<byte> Above<T>(this Volume<T> volume, T threshold)
        where T : unmanaged, INumber<T> => volume.Compare(threshold, above: true);

    /// <summary>The mask of voxels below a threshold. NaN is outside.</summary>
    public static Volume<byte> Below<T>(this Volume<T> volume, T threshold)
        where T : unmanaged, INumber<T> => volume.Compare(threshold, above: false);

    /// <summary>The mask of voxels that hold one of a few values.</summary>
    public static Volume<byte> AnyOf<T>(this Volume<T> volume, params T[] values)
        where T : unmanaged, IEquatable<T>
    {
        var mask = new Volume<byte>(volume.Grid);
        Parallelism.ForRanges(mask.Data.Length, (start, end) =>
        {
            ReadOnlySpan<T> source = volume.Data.AsSpan(start..end);
            Span<byte> target = mask.Data.AsSpan(start..end);
            foreach (T value in values)
            {
                for (int i = MaskLanes.AddEqual(source, value, target); i < source.Length; i++)
                {
                    target[i] |= source[i].Equals(value) ? (byte)1 : (byte)0;
                }
            }
        });
        return mask;
    }

    public static int CountInside(this Volume<byte> mask) => mask.Data.Length - mask.Data.AsSpan().Count((byte)0);

    /// <summary>A copy with a fixed value wherever a mask on the same grid is zero.</summary>
    public static Volume<T> Masked<T>(this Volume<T> volume, Volume<byte> mask, T outside = default)
        where T : unmanaged
    {
        var result = Volume<T>.Uninitialised(volume.Grid);
        Parallelism.ForRanges(result.Data.Length, (start, end) =>
        {
            (T[] source, byte[] inside, T[] target) = (volume.Data, mask.Data, result.Data);
            for (int i = start + MaskLanes.Select(source.AsSpan(start..end), inside.AsSpan(start..end), outside, target.AsSpan(start)); i < end; i++)
            {
                target[i] = inside[i] != 0 ? source[i] : outside;
            }
        });
        return result;
    }

    /// <summary>The volume itself if every voxel is finite, or else a copy with the others replaced.</summary>
    public static Volume<float> WithoutMissing(this Volume<float> volume, float replacement = 0)
    {
        float[] values = volume.Data;
        bool IsWhole(int start, int end) => TensorPrimitives.IsFiniteAll<float>(values.AsSpan(start..end));
        if (!Parallelism.MapRanges(values.Length, IsWhole, Parallelism.CopyLength).Contains(false))
        {
            return volume;
        }

        var whole = Volume<float>.Uninitialised(volume.Grid);
        Parallelism.ForRanges(values.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                whole.Data[i] = float.IsFinite(values[i]) ? values[i] : replacement;
            }
        });
        return whole;
    }

    /// <summary>Copies a box of voxels; where it reaches beyond the volume it holds <paramref name="outside"/>.</summary>
    public static Volume<T> Crop<T>(this Volume<T> volume, Box box, T outside = default)
        where T : unmanaged => volume.CopyBox(box, volume.Grid.Crop(box), outside);

    /// <summary>Undoes <see cref="Crop"/>: puts the volume back at <paramref name="box"/> of the whole grid.</summary>
    public static Volume<T> Uncrop<T>(this Volume<T> volume, Box box, Grid whole, T outside = default)
        where T : unmanaged => volume.CopyBox(
            new Box(-box.StartX, -box.StartY, -box.StartZ, whole.SizeX - box.StartX, whole.SizeY - box.StartY, whole.SizeZ - box.StartZ),
            whole, outside);

    private static Volume<T> CopyBox<T>(this Volume<T> volume, Box box, Grid grid, T outside)
        where T : unmanaged
    {
        var result = Volume<T>.Uninitialised(grid);
        Box shared = box.Within(volume.Grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            result.Slice(z).Fill(outside);
            int sourceZ = z + box.StartZ;
            for (int y = shared.StartY; !shared.IsEmpty && sourceZ >= shared.StartZ && sourceZ < shared.EndZ && y < shared.EndY; y++)
            {
                volume.Row(y, sourceZ)[shared.StartX..shared.EndX].CopyTo(result.Row(y - box.StartY, z)[(shared.StartX - box.StartX)..]);
            }
        });
        return result;
    }

    private static Volume<byte> Compare<T>(this Volume<T> volume, T threshold, bool above)
        where T : unmanaged, INumber<T>
    {
        var mask = Volume<byte>.Uninitialised(volume.Grid);
        Parallelism.ForRanges(mask.Data.Length, (start, end) =>
        {
            (T[] source, byte[] target) = (volume.Data, mask.Data);
            for (int i = start + MaskLanes.Compare(source.AsSpan(start..end), threshold, above, target.AsSpan(start)); i < end; i++)
            {
                target[i] = (above ? source[i] > threshold : source[i] < threshold) ? (byte)1 : (byte)0;
            }
        });
        return mask;
    }
}
