namespace Gyrus.Formats;

/// <summary>Tells whether paths that are spelled differently, or pass through symbolic links, name one file.</summary>
internal static class RealPath
{
    /// <summary>Linux gives up after as many links.</summary>
    private const int MostLinks = 40;

    /// <summary>The usual file systems of Windows and macOS ignore case.</summary>
    public static StringComparer Comparer { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The full path with every link followed. It need not exist.</summary>
    public static string Of(string path) => Hops(path).Last();

    /// <summary>The entry that writing to a path replaces: links among its folders are followed, but not one that it is itself.</summary>
    public static string EntryOf(string path) => Hops(path).First();

    /// <summary>The entry of a path, then that of each link's target in turn. Replacing any of them changes what the path reads as.</summary>
    public static IEnumerable<string> Hops(string path) => Hops(Path.GetFullPath(path), MostLinks);

    private static IEnumerable<string> Hops(string path, int linksLeft)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return [path];
        }

        // A link's target may hold "..", which leads out of the real folder, not the one that was named.
        string folder = Hops(parent, linksLeft).Last();
        string entry = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        return linksLeft > 0 && TargetOf(entry) is { } target ? Hops(Path.Combine(folder, target), linksLeft - 1).Prepend(entry) : [entry];
    }

    private static string? TargetOf(string entry) => Path.Exists(entry) ? new FileInfo(entry).LinkTarget : null;
}
