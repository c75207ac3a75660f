using System.IO.Compression;
using System.Text;
using SharpCompress.Compressors.BZip2;

namespace Gyrus.Tests.Robustness;

/// <summary>Small files that expand to a great deal, or claim to.</summary>
internal static class Bombs
{
    /// <summary>One gzip member for the start, and one for each mebibyte of filling.</summary>
    public static byte[] Gzip(ReadOnlySpan<byte> start, char filling, int mebibytes)
    {
        byte[] member = Member(Encoding.Latin1.GetBytes(new string(filling, 1 << 20)));
        return [.. start.IsEmpty ? [] : Member(start), .. Enumerable.Repeat(member, mebibytes).SelectMany(bytes => bytes)];
    }

    /// <summary>One bzip2 stream for each 64 KiB of zeros.</summary>
    public static byte[] Bzip2(int streams)
    {
        using var packed = new MemoryStream();
        using (var bzip2 = new BZip2Stream(packed, SharpCompress.Compressors.CompressionMode.Compress, decompressConcatenated: false))
        {
            bzip2.Write(new byte[1 << 16], 0, 1 << 16);
        }

        return [.. Enumerable.Repeat(packed.ToArray(), streams).SelectMany(bytes => bytes)];
    }

    /// <summary>A gzip file that ends early, but is large enough that it could hold a gigabyte.</summary>
    public static byte[] CutShort(ReadOnlySpan<byte> start)
    {
        byte[] noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        return Member([.. start, .. noise]);
    }

    public static byte[] Nrrd(string fields, byte[] data) => [.. Encoding.ASCII.GetBytes($"NRRD0005\ntype: uchar\n{fields}\n\n"), .. data];

    public static string Gifti(long values, string attributes, string data = "", int arrays = 1) => "<GIFTI>" + string.Concat(Enumerable.Repeat(
        $"""<DataArray DataType="NIFTI_TYPE_UINT8" Dimensionality="1" Dim0="{values}" {attributes}><Data>{data}</Data></DataArray>""",
        arrays)) + "</GIFTI>";

    private static byte[] Member(ReadOnlySpan<byte> content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }
}
