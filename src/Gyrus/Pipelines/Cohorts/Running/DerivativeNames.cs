using System.Globalization;
using System.Text.RegularExpressions;
using Gyrus.Formats;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>Which of a pipeline's results have a name in BIDS. Suffixes are without their endings.</summary>
internal static partial class DerivativeNames
{
    private static readonly string[] Sides = ["L", "R"];

    private static readonly (string Suffix, string Datatype, string Name)[] Cortex =
    [
        ("strip-mask", "anat", "desc-brain_mask"),
        ("mgdm-seg", "anat", "desc-mgdm_dseg"),
        .. Sides.SelectMany(side => new[]
        {
            // BIDS allows the hemi entity only for surfaces.
            ($"hemi-{side}_cruise-cortex", "anat", $"desc-cortex{side}_dseg"),
            ($"hemi-{side}_layering-layers", "anat", $"desc-layers{side}_dseg"),
            ($"hemi-{side}_white", "anat", $"hemi-{side}_white"),
            ($"hemi-{side}_pial", "anat", $"hemi-{side}_pial"),
            ($"hemi-{side}_thickness", "anat", $"hemi-{side}_thickness"),
        }),
    ];

    private static readonly (string Suffix, string Datatype, string Name)[] Fetal =
    [
        ("recon", "anat", "desc-recon_T2w"),
        ("mask", "anat", "desc-brain_mask"),
        ("standard", "anat", "desc-upright_T2w"),
        ("standard-mask", "anat", "desc-upright_mask"),
        ("standard-labels", "anat", "desc-upright_dseg"),
        ("dwi-registered", "dwi", "desc-preproc_dwi"),
        ("dwi-registered-mask", "dwi", "desc-brain_mask"),
        ("dwi-fa", "dwi", "FA"),
    ];

    /// <summary>The path within the session's folder; null if BIDS has no name for the result.</summary>
    public static string? Of(CohortPipeline pipeline, JobRecord job, string suffix) => pipeline == CohortPipeline.Mouse
        ? OfMouse(job, suffix)
        : (pipeline == CohortPipeline.Cortex ? Cortex : Fetal).Where(row => row.Suffix == suffix)
            .Select(row => $"{row.Datatype}/{job.Name}_{row.Name}").FirstOrDefault();

    /// <summary>An image's name up to its suffix.</summary>
    public static string EntitiesOf(string path) => ImageFormats.Stem(path) is var stem ? stem[..(stem.LastIndexOf('_') + 1)] : "";

    /// <summary>The results of the second diffusion scan start with dwi2_, and take the entities of that scan.</summary>
    private static string? OfMouse(JobRecord job, string suffix)
    {
        Match parts = MouseSuffix().Match(suffix);
        (string kind, string result) = (parts.Groups["kind"].Value, parts.Groups["result"].Value);
        int index = int.TryParse(parts.Groups["number"].Value, CultureInfo.InvariantCulture, out int number) ? number - 1 : 0;
        string? start = kind.Length == 0 ? $"anat/{job.Name}_"
            : job.Sources.Where(source => ImageFormats.Stem(source).EndsWith($"_{kind}", StringComparison.Ordinal))
                .ElementAtOrDefault(index) is { } scan
                ? $"{(kind == "dwi" ? "dwi" : "func")}/{EntitiesOf(scan)}"
                : null;
        string? end = (kind, result) switch
        {
            ("", "strip-mask") or (not "", "mask") => "desc-brain_mask",
            ("dwi", "corrected") => "desc-preproc_dwi",
            ("dwi", "fa") => "FA",
            ("bold", "cleaned") => "desc-cleaned_bold",
            _ when Regions().Match(result) is { Success: true } set =>
                $"seg-{string.Concat(set.Groups[1].Value.Where(char.IsAsciiLetterOrDigit))}_dseg",
            _ => null,
        };
        return start is null || end is null ? null : start + end;
    }

    [GeneratedRegex(@"\A((?<kind>dwi|bold)(?<number>[0-9]*)_)?(?<result>.*)")]
    private static partial Regex MouseSuffix();

    [GeneratedRegex(@"\Aatlas-(.+)_dseg\z")]
    private static partial Regex Regions();
}
