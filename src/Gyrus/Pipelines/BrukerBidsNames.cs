using Gyrus.Formats.Bruker;

namespace Gyrus.Pipelines;

/// <summary>Where a Bruker image belongs in a BIDS folder.</summary>
internal static class BrukerBidsNames
{
    /// <summary>The folder, beside anat and func, for scans that BIDS has no place for.</summary>
    public const string Extra = "extra";
    public const string Derivatives = "derivatives/paravision";
    private const int LongestLabel = 40;

    /// <summary>The relative path of an image, or of one of its echoes counted from 1. The naming has both its labels.</summary>
    public static string Of(BrukerImage image, int? echo, BidsNaming naming)
    {
        Reconstruction scan = image.Source;
        (string folder, string suffix) = Place(image.Kind);
        string subject = $"sub-{naming.Subject}", session = $"ses-{naming.Session}";
        (string Key, object? Value)[] entities =
        [
            ("task", folder == "func" ? naming.Task : null),
            ("acq", Label(image.Protocol)),
            ("rec", scan.Number == 1 ? null : scan.Number),
            ("run", image.Scan),
            ("echo", echo),
            ("part", image.Kind == ScanKind.FieldMap ? null : image.Part),
            ("chunk", scan.Packages.Count > 1 ? scan.Packages.TakeWhile(package => package != image.Package).Count() + 1 : null),
            ("desc", scan.Maps is { } maps
                ? Label(scan.Layout.WordOf("VisuFGElemComment", image.FirstFrame)) ?? $"{maps.StepOf(image.FirstFrame) + 1}"
                : null),
        ];
        string middle = string.Concat(entities.Where(entity => entity.Value is not null).Select(entity => $"_{entity.Key}-{entity.Value}"));
        return Path.Combine(
            image.Kind == ScanKind.Derived ? Derivatives : "", subject, session, folder, $"{subject}_{session}{middle}_{suffix}.nii.gz");
    }

    /// <summary>Free text cut down to letters and digits; null if none is left.</summary>
    public static string? Label(string text)
    {
        // Fitted maps are named with the signs for a standard deviation and for chi squared.
        string spelled = text.Replace("σ", "Sd", StringComparison.Ordinal).Replace("χ²", "Chi2", StringComparison.Ordinal);
        return string.Concat(spelled.Where(char.IsAsciiLetterOrDigit).Take(LongestLabel)) is { Length: > 0 } label ? label : null;
    }

    private static (string Folder, string Suffix) Place(ScanKind kind) => kind switch
    {
        ScanKind.T1Weighted => ("anat", "T1w"),
        ScanKind.T2Weighted => ("anat", "T2w"),
        ScanKind.T2StarWeighted => ("anat", "T2starw"),
        ScanKind.ProtonDensity => ("anat", "PDw"),
        ScanKind.MultiSpinEcho => ("anat", "MESE"),
        ScanKind.MultiGradientEcho => ("anat", "MEGRE"),
        ScanKind.Diffusion => ("dwi", "dwi"),
        ScanKind.Functional => ("func", "bold"),
        ScanKind.FunctionalReference => ("func", "sbref"),
        ScanKind.FieldMap => ("fmap", "fieldmap"),
        ScanKind.Derived => ("maps", "map"),
        ScanKind.Localizer => (Extra, "localizer"),
        _ => (Extra, "scan"),
    };
}
