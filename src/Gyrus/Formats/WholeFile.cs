using System.Text;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats;

/// <summary>Loads files that are parsed in memory. Call it inside <see cref="InputFile.Guard"/>.</summary>
internal static class WholeFile
{
    private const int MostBytes = 2000 << 20;

    /// <summary>Beyond this size a file may expand only by <see cref="LargestRatio"/>, which no real mesh comes near.</summary>
    private const int FreelyExpandedBytes = 64 << 20, LargestRatio = 200;

    /// <summary>The bytes of a plain or gzipped file, which is measured before memory is taken for it.</summary>
    public static byte[] Read(string path, int mostBytes = MostBytes)
    {
        using Stream stream = InputFile.Open(path, out long length);
        length = stream.CanSeek ? length : ExpandedLength(path, mostBytes);
        if (length == 0 || length > mostBytes)
        {
            throw new InputException(length == 0
                ? "the file is empty."
                : $"the file is larger than {mostBytes >> 20} MiB, the limit for its kind; is it the right file?");
        }

        byte[] content = GC.AllocateUninitializedArray<byte>((int)length);
        stream.ReadExactly(content);
        return content;
    }

    /// <summary>Undoes what an editor may have done: wide characters become UTF-8, and a byte-order mark and leading blanks go.</summary>
    public static ArraySegment<byte> AsPlainText(ArraySegment<byte> bytes)
    {
        if (bytes.AsSpan() is [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..] or [> 0, 0, > 0, 0, ..] or [0, > 0, 0, > 0, ..])
        {
            bytes = Encoding.UTF8.GetBytes(TextFile.Decode(bytes));
        }

        return bytes.Slice(Math.Max(bytes.AsSpan().IndexOfAnyExcept("\ufeff \t\r\n"u8), 0));
    }

    /// <summary>Counts the bytes of a gzipped file, but not far beyond a limit.</summary>
    private static long ExpandedLength(string path, int mostBytes)
    {
        using Stream stream = InputFile.Open(path, out _);
        (long total, long plausible) = (0, Math.Max(FreelyExpandedBytes, LargestRatio * InputFile.Length(path)));
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = stream.Read(buffer)) > 0 && (total += length) <= mostBytes;)
        {
            if (total > plausible)
            {
                throw new InputException($"the file expands to over {LargestRatio} times its size, which is the limit; unzip it if it is sound.");
            }
        }

        return total;
    }
}
