using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>
/// Compressed data does not show its length, so a header's claim cannot be checked beforehand. Memory is therefore taken in stages,
/// each only once the one before has been filled.
/// </summary>
internal static class Growth
{
    private const int FirstLength = 1 << 20, Factor = 16;

    /// <summary>Lengthens a full array by one stage on its way to a final length.</summary>
    public static void Extend<T>(ref T[] filled, int finalLength)
        where T : unmanaged
    {
        int length = finalLength;
        while (length > FirstLength && length / Factor > filled.Length)
        {
            length /= Factor;
        }

        T[] longer = HugePages.Advise(GC.AllocateUninitializedArray<T>(length));
        filled.CopyTo(longer, 0);
        filled = longer;
    }

    public static byte[] ReadBytes(Stream stream, int length)
    {
        byte[] bytes = [];
        for (int start = 0; start < length; start = bytes.Length)
        {
            Extend(ref bytes, length);
            stream.ReadExactly(bytes.AsSpan(start));
        }

        return bytes;
    }
}
