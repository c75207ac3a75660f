using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Bruker;

/// <summary>A ParaVision parameter file in JCAMP-DX. Arrays and structures are read as flat lists of their values.</summary>
internal sealed partial class ParameterList
{
    private const int MostValues = 10_000_000, ValuesAlwaysAllowed = 100_000;
    private readonly int mostValues;
    private readonly string path;
    private readonly Dictionary<string, string> texts = [];
    private readonly ConcurrentDictionary<string, string[]> parsed = [];
    private readonly ConcurrentDictionary<string, double[]> numbers = [];

    private ParameterList(string path, string text, long voxelBytes)
    {
        // A few letters can repeat a value any number of times, but no parameter has more values than its image has bytes.
        (this.path, mostValues) = (path, (int)Math.Clamp(voxelBytes + text.Length, ValuesAlwaysAllowed, MostValues));
        string withoutComments = string.Join('\n', text.Split('\n').Where(line => !line.StartsWith("$$", StringComparison.Ordinal)));
        foreach (string record in withoutComments.Split("\n##"))
        {
            if (record is ['$', ..] && record.IndexOf('=') is > 0 and var equals)
            {
                texts[record[1..equals]] = record[(equals + 1)..];
            }
        }
    }

    public static ParameterList Read(string path, long voxelBytes = MostValues)
    {
        string text = TextFile.Read(path);
        if (!text.AsSpan().TrimStart().StartsWith("##"))
        {
            throw new InputException(path, "this is not a ParaVision parameter file.");
        }

        return text.Contains("\n##END", StringComparison.Ordinal)
            ? new ParameterList(path, text, voxelBytes)
            : throw new InputException(path, "the file lacks its ##END line; it was cut short, so copy it again.");
    }

    /// <summary>As <see cref="Read"/>, but a file that is absent has no parameters.</summary>
    public static ParameterList ReadIfPresent(string path, long voxelBytes = MostValues) =>
        File.Exists(path) ? Read(path, voxelBytes) : new ParameterList(path, "", voxelBytes);

    /// <summary>The parameter's values; none if it is absent.</summary>
    public string[] Words(string name) => parsed.GetOrAdd(name, Parse);

    /// <summary>The first value; empty if there is none.</summary>
    public string Text(string name) => Words(name).FirstOrDefault("");

    public double[] Numbers(string name) =>
        numbers.GetOrAdd(name, _ => InputFile.Guard(path, () => Array.ConvertAll(Words(name), word => NumberText.Finite(word, name))));

    public double? Number(string name) => Numbers(name) is [var first, ..] ? first : null;

    /// <summary>A value that counts or indexes something.</summary>
    public int Count(string name, string word) => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? count
        : throw Fault($"{name} holds '{NumberText.Excerpt(word)}' where a count is needed.");

    public InputException Fault(string cause) => new(path, cause);

    /// <summary>An array's sizes, which stand on a line of their own with blanks inside the brackets.</summary>
    [GeneratedRegex(@"\A\( [0-9, ]+ \)[ \t]*(\n|\z)")]
    private static partial Regex Sizes();

    /// <summary>A string in angle brackets or a bare word; ParaVision 360 writes a run of equal values as @count*(value).</summary>
    [GeneratedRegex(@"(@(?<count>[0-9]+)\*\(\s*)?(<(?<value>(\\[\s\S]|[^\\>])*)(>|\\?\z)|(?<value>[^\s,()]+))", RegexOptions.ExplicitCapture)]
    private static partial Regex Value();

    private string[] Parse(string name)
    {
        List<string> words = [];
        for (Match match = Value().Match(Sizes().Replace(texts.GetValueOrDefault(name, ""), "")); match.Success; match = match.NextMatch())
        {
            int count = match.Groups["count"].Success ? Count(name, match.Groups["count"].Value) : 1;
            if (count > mostValues - words.Count)
            {
                throw Fault($"{name} holds more than {mostValues:N0} values, which is the limit for an image of this size.");
            }

            words.AddRange(Enumerable.Repeat(string.Concat(match.Groups["value"].Value.Split('\n', '\\')), count));
        }

        return [.. words];
    }
}
