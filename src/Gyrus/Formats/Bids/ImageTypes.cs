using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Bids;

/// <summary>Tells the images that have a scan's suffix but are something else, by DICOM's ImageType in their sidecars and by their names.</summary>
internal static class ImageTypes
{
    /// <summary>Why an image is not to be taken as the scan that its suffix names; null if it is.</summary>
    /// <param name="image">The image.</param>
    /// <param name="session">Those that it comes with. A processed image serves only where there is no other of its suffix.</param>
    public static string? WhyNoScan(BidsFile image, IEnumerable<BidsFile> session)
    {
        bool IsOriginal(BidsFile other) => other.Suffix == image.Suffix && other.IsMagnitude && (OtherQuantity(other) ?? Processing(other)) is null;
        return !image.IsMagnitude ? null
            : OtherQuantity(image) ?? (Processing(image) is { } processed && session.Any(IsOriginal) ? processed : null);
    }

    private static string? OtherQuantity(BidsFile image) => Marked(image, type => type switch
    {
        "P" or "PHASE" or "PHASE MAP" => "a phase image",
        "I" or "IMAGINARY" => "an imaginary part",
        "LOCALIZER" => "a localizer",
        "PROJECTION IMAGE" or "MIP" or "MIP_SAG" or "MIP_COR" or "MIP_TRA" or "MNIP" => "a projection",
        "ADC" or "EADC" or "TRACEW" or "FA" or "COLFA" or "TENSOR" or "T1 MAP" or "T2 MAP" or "T2_STAR MAP" => "a map that the scanner computed",
        _ => null,
    });

    private static string? Processing(BidsFile image) => (image.Entity("desc") ?? image.Entity("space")) is not null
        ? "its name marks it as a derivative, and the session has an original"
        : Marked(image, type => type switch { "R" or "REAL" => "a real part", "MPR" or "REFORMATTED" => "a reformatted copy", _ => null });

    /// <summary>Images that are computed by their very suffix carry all sorts of types.</summary>
    private static string? Marked(BidsFile image, Func<string, string?> meaning) =>
        image.Suffix != "UNIT1" && !image.Suffix.EndsWith("map", StringComparison.Ordinal)
        && TypesOf(image).Select(meaning).FirstOrDefault(found => found is not null) is { } kind
            ? $"the ImageType in its sidecar marks it as {kind}"
            : null;

    private static IEnumerable<string> TypesOf(BidsFile image)
    {
        try
        {
            string[]? types = ImageFormats.Companion(image.Path, ".json") is { } path ? Sidecar.Read(path).Texts("ImageType") : null;
            return (types ?? []).Select(type => type.Trim().ToUpperInvariant());
        }
        catch (InputException)
        {
            // Whoever needs the sidecar reports its fault.
            return [];
        }
    }
}
