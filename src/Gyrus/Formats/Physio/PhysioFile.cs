using Gyrus.Formats.Bids;

namespace Gyrus.Formats.Physio;

/// <summary>Reads physiological recordings.</summary>
public static class PhysioFile
{
    /// <summary>Reads AIDAmri's .I32, or a BIDS table (.tsv or .tsv.gz) with its .json.</summary>
    public static PhysioRecording Read(string path) => InputFile.Guard(
        path, () => IsI32(path) ? I32Reader.Read(path) : BidsPhysioReader.Read(path));

    /// <summary>The recording that is named after an image; of several, the one that holds breathing. Null if there is none.</summary>
    public static string? Beside(string imagePath)
    {
        string image = Path.TrimEndingDirectorySeparator(imagePath);
        string stem = Path.Combine(Path.GetDirectoryName(image) ?? "", ImageFormats.Stem(image));
        string run = stem.EndsWith("_bold", StringComparison.Ordinal) ? stem[..^"_bold".Length] : stem;
        string[] tables = ["_physio.tsv.gz", "_physio.tsv", "_recording-respiratory_physio.tsv.gz", "_recording-breathing_physio.tsv.gz"];
        string[] endings = [".I32", ".i32", "_physio.I32"];
        string[] named =
            [.. tables.Concat(endings).Select(ending => run + ending).Concat(endings.Select(ending => stem + ending)).Where(File.Exists)];
        IEnumerable<string> inherited = BidsFile.At(image)?.Companions(".tsv.gz", "physio") ?? [];
        return named.Concat(Labelled(run)).Concat(inherited).FirstOrDefault(path => IsI32(path) || BidsPhysioReader.HoldsBreathing(path))
            ?? named.FirstOrDefault();
    }

    private static bool IsI32(string path) => path.EndsWith(".i32", StringComparison.OrdinalIgnoreCase);

    /// <summary>The tables of a run that have a recording entity, whose label is free text.</summary>
    private static IEnumerable<string> Labelled(string run) => Path.GetDirectoryName(Path.GetFullPath(run)) is { } folder && Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder, $"{Path.GetFileName(run)}_recording-*_physio.tsv*", new EnumerationOptions()).Order(StringComparer.Ordinal)
        : [];
}
