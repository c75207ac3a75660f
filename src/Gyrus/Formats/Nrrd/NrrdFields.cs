using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Nrrd;

/// <summary>The text of a header: "field: value" lines, "key:=value" lines, and perhaps a closing list of data files.</summary>
internal sealed partial class NrrdFields
{
    private const int MostHeaderBytes = 16 << 20;
    private readonly Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);

    private NrrdFields(string text, long dataOffset)
    {
        DataOffset = dataOffset;
        string[] lines = text.Split('\n', StringSplitOptions.TrimEntries);
        if (lines[0] is not ['N', 'R', 'R', 'D', '0', '0', '0' or '.', >= '0' and <= '5', ..])
        {
            throw new InputException($"the header starts with '{NumberText.Excerpt(lines[0])}', but only NRRD0001 to NRRD0005 can be read.");
        }

        for (int i = 1; i < lines.Length; i++)
        {
            if (lines[i] is not ("" or ['#', ..]))
            {
                Add(lines[i], i + 1);
            }
        }
    }

    /// <summary>Where attached data starts.</summary>
    public long DataOffset { get; }

    public Dictionary<string, string> Keys { get; } = [];

    /// <summary>The names that follow "data file: LIST".</summary>
    public List<string> ListedFiles { get; } = [];

    public bool ListsFiles => this["data file"] is "LIST" or ['L', 'I', 'S', 'T', ' ', ..];

    /// <summary>A field's value, or null. Names may be written with or without their blanks.</summary>
    public string? this[string name] => fields.GetValueOrDefault(WithoutBlanks(name));

    /// <summary>Also recognises a header that an editor saved with a byte-order mark, after a blank line or as UTF-16.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        Encoding.Latin1.GetString(start).Replace("\0", "", StringComparison.Ordinal).TrimStart('ï', '»', '¿', 'ÿ', 'þ').TrimStart()
            .StartsWith("NRRD", StringComparison.Ordinal);

    public static NrrdFields Read(string path)
    {
        if (ImageFormats.Ending(path) == ".nhdr")
        {
            // A header in a file of its own gets edited by hand, so it is read as any text is.
            var detached = new NrrdFields(TextFile.Read(path, MostHeaderBytes).TrimStart(), 0);
            detached.Require("data file");
            return detached;
        }

        using FileStream file = InputFile.OpenPlain(path);
        byte[] header = ReadToBlankLine(file);
        return new NrrdFields(TextFile.Decode(header), header.Length);
    }

    public string Require(string name) => this[name] ?? throw new InputException($"the header lacks the field '{name}'.");

    /// <summary>A field's words, quoted strings and bracketed vectors; null if it is absent.</summary>
    public string[]? Items(string name, int count) => this[name] is not { } value ? null
        : ItemPattern().Matches(value).Take(count + 1).Select(match => match.Value.Trim('"')).ToArray() is var items && items.Length == count ? items
        : throw new InputException($"the field '{name}' needs {count} values, but holds '{NumberText.Excerpt(value)}'.");

    public static long Integer(string text, string name) => long.TryParse(text, CultureInfo.InvariantCulture, out long value)
        ? value
        : throw new InputException($"the field '{name}' holds '{NumberText.Excerpt(text)}' where a whole number is needed.");

    /// <summary>The numbers of "(1, 2, 3)" or "1 2 3".</summary>
    public static double[] Numbers(string text, string name) =>
        [.. text.Split(['(', ')', ',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => NumberText.Finite(word, $"the field '{name}'"))];

    private static byte[] ReadToBlankLine(Stream file)
    {
        List<byte> bytes = [];
        for (int next; bytes is not ([.., 10, 10] or [.., 10, 13, 10]) && (next = file.ReadByte()) >= 0;)
        {
            bytes.Add(
                bytes.Count < MostHeaderBytes ? (byte)next : throw new InputException("the header is longer than 16 MiB, which is the limit."));
        }

        return [.. bytes];
    }

    private static string WithoutBlanks(string name) => name.Replace(" ", "", StringComparison.Ordinal);

    [GeneratedRegex("""\([^()]*\)|"[^"]*"|\S+""")]
    private static partial Regex ItemPattern();

    private void Add(string line, int number)
    {
        int colon = line.IndexOf(':'), assignment = line.IndexOf(":=", StringComparison.Ordinal);
        if (ListsFiles)
        {
            ListedFiles.Add(line);
        }
        else if (assignment > 0 && !line.AsSpan(0, assignment).Contains(": ", StringComparison.Ordinal))
        {
            Keys[line[..assignment].Trim()] = line[(assignment + 2)..].Trim();
        }
        else if (colon < 1 || !fields.TryAdd(WithoutBlanks(line[..colon]), line[(colon + 1)..].Trim()))
        {
            throw new InputException(
                $"line {number} of the header, '{NumberText.Excerpt(line)}', {(colon < 1 ? "is not a field" : "repeats a field")}.");
        }
    }
}
