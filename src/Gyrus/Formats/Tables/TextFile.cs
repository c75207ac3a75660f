using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Gyrus.Formats.Tables;

/// <summary>The one place that turns people's text files into strings, however an editor or spreadsheet saved them.</summary>
internal static partial class TextFile
{
    public const int MostBytes = 64 << 20;
    private const int WesternCodePage = 1252;
    private const char ByteOrderMark = '\ufeff', DosEndOfFile = '\u001a';

    /// <summary>The text of a plain or gzipped file, with every line end as \n.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mostBytes">The limit on its size once expanded.</param>
    /// <param name="wordsMatter">Whether to refuse text whose letters would come out wrong, as names in a table must not.</param>
    public static string Read(string path, int mostBytes = MostBytes, bool wordsMatter = false) =>
        InputFile.Guard(path, () => Decode(WholeFile.Read(path, mostBytes), wordsMatter));

    /// <summary>Reads UTF-8, UTF-16 and UTF-32. Bytes that are none of these are taken as Windows-1252, which covers Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, bool wordsMatter = false)
    {
        Encoding encoding = EncodingOf(bytes);
        string text = encoding.GetString(bytes).TrimStart(ByteOrderMark).TrimEnd('\0', DosEndOfFile);
        if (text.Contains('\0'))
        {
            throw new InputException(bytes is [(byte)'P', (byte)'K', ..] or [0xd0, 0xcf, ..]
                ? "this is a spreadsheet or an archive, not text; save it as CSV or tab-separated text."
                : "this is binary data, not text.");
        }

        if (wordsMatter && encoding.CodePage == WesternCodePage && NotWestern().Match(text) is { Success: true } garbled)
        {
            throw new InputException($"line {text.AsSpan(0, garbled.Index).Count('\n') + 1} is in an unknown encoding; save the file as UTF-8.");
        }

        // Text that went through a newline conversion twice ends its lines in \r\r\n.
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        [0xef, 0xbb, 0xbf, ..] => Encoding.UTF8,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
    };

    /// <summary>What Cyrillic or East Asian text, or UTF-8 with a stray byte, looks like in Windows-1252.</summary>
    [GeneratedRegex(@"[^\x00-\x7f]{3}|[ÂÃ][\xa0-\xbf]")]
    private static partial Regex NotWestern();
}
