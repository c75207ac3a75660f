namespace Gyrus.Formats.Tables;

/// <summary>What an image's name, in BIDS or as dcm2niix writes it, and the ImageType in its sidecar say that it is.</summary>
internal static class ImageRole
{
    private static readonly string[] PartEndings = ["ph", "phase", "real", "imaginary", "phMag"], PartTypes = ["P", "PHASE", "REAL", "IMAGINARY"];

    /// <summary>Whether it is the phase, the real part or the imaginary part of a complex image.</summary>
    public static bool IsComplexPart(string path) => Words(path) is var words
        && (words.Any(word => word is "part-phase" or "part-real" or "part-imag") || (words.Length > 1 && PartEndings.Contains(words[^1]))
            || Types(path).Intersect(PartTypes).Any());

    public static bool IsUniform(string path) => Words(path)[^1] == "UNIT1" || Types(path).Contains("UNI");

    public static bool IsT1Map(string path) => Words(path)[^1] == "T1map" || Types(path).Contains("T1 MAP");

    /// <summary>Which inversion of an MP2RAGE it is; null if its name does not tell.</summary>
    public static int? Inversion(string path) =>
        Words(path).Select(word => word switch { "inv-1" or "inv-01" => 1, "inv-2" or "inv-02" => 2, _ => (int?)null }).Max();

    private static string[] Words(string path) => ImageFormats.Stem(path).Split('_');

    private static string[] Types(string path) => Sidecar.Beside(path)?.Texts("ImageType") ?? [];
}
