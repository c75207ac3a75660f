namespace Gyrus.Formats.Bruker;

/// <summary>Finds the way in ParaVision's folders: STUDY/SCAN/method and STUDY/SCAN/pdata/N/{visu_pars, 2dseq}.</summary>
internal static class BrukerFolders
{
    public const string VoxelFile = "2dseq", HeaderFile = "visu_pars";

    /// <summary>From a folder of studies down to pdata/N.</summary>
    private const int DeepestSearch = 4;

    public static bool Recognises(string path) => Reconstructions(path).Any();

    /// <summary>The reconstructions under a folder of studies, a study or a scan, or the one that a folder or its 2dseq is.</summary>
    public static IEnumerable<string> Reconstructions(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Path.GetFileName(full) is VoxelFile or HeaderFile && File.Exists(full) ? [Path.GetDirectoryName(full)!]
            : Directory.Exists(full) ? Search(full, DeepestSearch)
            : [];
    }

    public static string ScanOf(string reconstruction) => Path.GetFullPath(Path.Combine(reconstruction, "..", ".."));

    public static long VoxelBytes(string reconstruction) => InputFile.Length(Path.Combine(reconstruction, VoxelFile));

    /// <summary>The files that are read, which leaves out the large raw data.</summary>
    public static IEnumerable<string> Files(string path) => Reconstructions(path)
        .SelectMany(folder => new[] { Path.Combine(ScanOf(folder), "method"), Path.Combine(folder, HeaderFile), Path.Combine(folder, VoxelFile) })
        .Where(File.Exists);

    private static IEnumerable<string> Search(string folder, int depth)
    {
        // A scan's own folder may hold a visu_pars too, which describes its raw data.
        if (File.Exists(Path.Combine(folder, VoxelFile))
            || (File.Exists(Path.Combine(folder, HeaderFile)) && Path.GetFileName(Path.GetDirectoryName(folder)) == "pdata"))
        {
            return [folder];
        }

        // Sorting by length first puts scan 10 after scan 9.
        return depth == 0 ? [] : Directory.EnumerateDirectories(folder, "*", new EnumerationOptions())
            .OrderBy(child => child.Length).ThenBy(child => child, StringComparer.Ordinal).SelectMany(child => Search(child, depth - 1));
    }
}
