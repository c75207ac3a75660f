using System.Runtime.InteropServices;

namespace Gyrus.Numerics;

/// <summary>Sorts numbers in three passes over their bits, which for long arrays is several times faster than comparing them.</summary>
internal static class RadixSort
{
    private const int Bits = 11, Buckets = 1 << Bits, Shortest = 2000;

    /// <param name="values">None may be NaN.</param>
    public static void Sort(Span<float> values)
    {
        if (values.Length < Shortest)
        {
            values.Sort();
            return;
        }

        Span<uint> from = MemoryMarshal.Cast<float, uint>(values), to = GC.AllocateUninitializedArray<uint>(values.Length);
        Pass(from, to, 0);
        Pass(to, from, Bits);
        Pass(from, to, 2 * Bits);
        to.CopyTo(from);
    }

    private static void Pass(ReadOnlySpan<uint> from, Span<uint> to, int shift)
    {
        Span<int> starts = stackalloc int[Buckets];
        foreach (uint bits in from)
        {
            starts[Digit(bits, shift)]++;
        }

        for (int digit = 0, total = 0; digit < Buckets; digit++)
        {
            (starts[digit], total) = (total, total + starts[digit]);
        }

        foreach (uint bits in from)
        {
            to[starts[Digit(bits, shift)]++] = bits;
        }
    }

    /// <summary>With the sign bit flipped, and all others too in a negative number, the bits are in the numbers' order.</summary>
    private static int Digit(uint bits, int shift) => (int)((bits ^ ((uint)((int)bits >> 31) | 0x8000_0000)) >> shift) & (Buckets - 1);
}
