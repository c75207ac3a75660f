using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gyrus.Imaging;

/// <summary>
/// Vector loops between masks and voxels of one or four bytes. Each returns how many voxels it has done, which leaves to its
/// caller the rest, and all voxels of other types.
/// </summary>
internal static class MaskLanes
{
    private static int Lanes => Vector<byte>.Count;

    /// <summary>Sets the mask to 1 where the voxel is above, or below, the threshold.</summary>
    public static int Compare<T>(ReadOnlySpan<T> source, T threshold, bool above, Span<byte> mask)
        where T : unmanaged
    {
        int done = WholeVectors(source);
        for (int i = 0; i < done; i += Lanes)
        {
            Pack(source[i..], new Vector<T>(threshold), above ? 1 : -1).CopyTo(mask[i..]);
        }

        return done;
    }

    /// <summary>Adds to the mask the voxels that equal a value.</summary>
    public static int AddEqual<T>(ReadOnlySpan<T> source, T value, Span<byte> mask)
        where T : unmanaged, IEquatable<T>
    {
        // Unlike the vector comparison, Equals lets NaN match itself.
        int done = value is float.NaN ? 0 : WholeVectors(source);
        for (int i = 0; i < done; i += Lanes)
        {
            (new Vector<byte>(mask[i..]) | Pack(source[i..], new Vector<T>(value), 0)).CopyTo(mask[i..]);
        }

        return done;
    }

    /// <summary>Copies the voxels under the mask, and writes a fixed value for the others.</summary>
    public static int Select<T>(ReadOnlySpan<T> source, ReadOnlySpan<byte> mask, T outside, Span<T> target)
        where T : unmanaged
    {
        int done = WholeVectors(source);
        for (int i = 0; i < done; i += Lanes)
        {
            Vector<sbyte> empty = Vector.Equals(new Vector<byte>(mask[i..]), Vector<byte>.Zero).As<byte, sbyte>();
            if (Unsafe.SizeOf<T>() == 1)
            {
                Put(empty.As<sbyte, T>(), outside, source, target, i);
                continue;
            }

            Vector.Widen(empty, out Vector<short> low, out Vector<short> high);
            Put(Vector.WidenLower(low).As<int, T>(), outside, source, target, i);
            Put(Vector.WidenUpper(low).As<int, T>(), outside, source, target, i + Vector<T>.Count);
            Put(Vector.WidenLower(high).As<int, T>(), outside, source, target, i + 2 * Vector<T>.Count);
            Put(Vector.WidenUpper(high).As<int, T>(), outside, source, target, i + 3 * Vector<T>.Count);
        }

        return done;
    }

    private static int WholeVectors<T>(ReadOnlySpan<T> source) =>
        Vector.IsHardwareAccelerated && Vector<T>.IsSupported && Unsafe.SizeOf<T>() is 1 or 4 ? source.Length / Lanes * Lanes : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(Vector<T> empty, T outside, ReadOnlySpan<T> source, Span<T> target, int at) =>
        Vector.ConditionalSelect(empty, new Vector<T>(outside), new Vector<T>(source[at..])).CopyTo(target[at..]);

    /// <summary>One vector of 0 and 1: whether the voxel less the pivot has the given sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Pack<T>(ReadOnlySpan<T> source, Vector<T> pivot, int sign)
    {
        if (Unsafe.SizeOf<T>() == 1)
        {
            return Test(source, 0, pivot, sign).As<uint, byte>() & Vector<byte>.One;
        }

        return Vector<byte>.One & Vector.Narrow(
            Vector.Narrow(Test(source, 0, pivot, sign), Test(source, 1, pivot, sign)),
            Vector.Narrow(Test(source, 2, pivot, sign), Test(source, 3, pivot, sign)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Test<T>(ReadOnlySpan<T> source, int vector, Vector<T> pivot, int sign)
    {
        var voxels = new Vector<T>(source[(vector * Vector<T>.Count)..]);
        return (sign > 0 ? Vector.GreaterThan(voxels, pivot) : sign < 0 ? Vector.LessThan(voxels, pivot) : Vector.Equals(voxels, pivot)).As<T, uint>();
    }
}
