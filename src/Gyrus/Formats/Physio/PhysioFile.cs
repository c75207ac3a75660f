namespace Gyrus.Formats.Physio;

/// <summary>Reads physiological recordings.</summary>
public static class PhysioFile
{
    /// <summary>Reads AIDAmri's .I32, or a BIDS table (.tsv or .tsv.gz) with its .json.</summary>
    public static PhysioRecording Read(string path) => InputFile.Guard(
        path, () => path.EndsWith(".i32", StringComparison.OrdinalIgnoreCase) ? I32Reader.Read(path) : BidsPhysioReader.Read(path));

    /// <summary>The path of the recording that is named after an image, or null if there is none.</summary>
    public static string? Beside(string imagePath)
    {
        string image = Path.TrimEndingDirectorySeparator(imagePath);
        string stem = Path.Combine(Path.GetDirectoryName(image) ?? "", ImageFormats.Stem(image));
        string run = stem.EndsWith("_bold", StringComparison.Ordinal) ? stem[..^"_bold".Length] : stem;
        string[] tables = ["_physio.tsv.gz", "_physio.tsv", "_recording-respiratory_physio.tsv.gz", "_recording-breathing_physio.tsv.gz"];
        string[] endings = [".I32", ".i32", "_physio.I32"];
        return tables.Concat(endings).Select(ending => run + ending).Concat(endings.Select(ending => stem + ending)).FirstOrDefault(File.Exists);
    }
}
