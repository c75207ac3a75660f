using System.Text.RegularExpressions;

namespace Gyrus.Formats.Bids;

/// <summary>Lists one folder of a data set, without hidden entries, in an order that is the same on every machine.</summary>
internal static partial class BidsFolder
{
    public const int MostEntries = 100_000;

    public static IEnumerable<string> Files(string folder) => Entries(folder, Directory.EnumerateFiles);

    public static IEnumerable<string> Folders(string folder, string start = "") =>
        Entries(folder, Directory.EnumerateDirectories).Where(path => Is(path, start));

    /// <summary>Whether a name is a start such as "sub-" with something after it.</summary>
    public static bool Is(string path, string start) =>
        Path.GetFileName(path) is var name && name.Length > start.Length && name.StartsWith(start, StringComparison.Ordinal);

    private static IEnumerable<string> Entries(string folder, Func<string, IEnumerable<string>> list) => InputFile.Guard(folder, () =>
        list(folder).Take(MostEntries + 1).ToArray() is { Length: <= MostEntries } paths
            ? paths.Where(path => !Path.GetFileName(path).StartsWith('.'))
                .OrderBy(NaturalKey, StringComparer.Ordinal).ThenBy(path => path, StringComparer.Ordinal)
            : throw new InputException("this folder has over 100,000 entries, the limit in a BIDS data set."));

    /// <summary>Orders run-2 before run-10.</summary>
    public static string NaturalKey(string path) => Digits().Replace(Path.GetFileName(path), number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
