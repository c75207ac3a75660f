using System.Text.RegularExpressions;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Dicom;

/// <summary>One image that dcm2niix wrote.</summary>
/// <param name="Plain">The file with the slices as they came, whose name its sidecar and gradients have.</param>
/// <param name="Path">The file to read: that one, or its form without gantry tilt or with even slices.</param>
internal sealed partial record ConvertedImage(string Plain, string Path)
{
    /// <summary>Parts a series' description from the endings that dcm2niix adds, since a description may end as those do.</summary>
    public const string NameEnd = "_gyrus";

    private const int MostListed = 12;

    public string Name => ImageFormats.Stem(Plain).Replace(NameEnd, "", StringComparison.Ordinal);

    public string SeriesNumber => Name.Split('_')[0];

    public bool WasEvenedOut => Correction().Match(Path).Value.Contains("_Eq", StringComparison.Ordinal);

    private bool IsDerived => Sidecar.Beside(Plain)?.Texts("ImageType") is ["DERIVED", ..];

    /// <summary>The one image in a folder of results. Images that the scanner derived within the same series give way to it.</summary>
    public static ConvertedImage Only(DirectoryInfo folder, string complaint, List<string> warnings)
    {
        ConvertedImage[] all =
        [
            .. folder.GetFiles("*.nii").Select(file => file.FullName).GroupBy(path => Correction().Replace(path, ".nii"))
                .Select(forms => new ConvertedImage(forms.Key, forms.MaxBy(path => path.Length)!))
                .OrderBy(image => image.Name, StringComparer.Ordinal),
        ];

        // An _ADC image repeats a diffusion series together with the volumes that the scanner derived from it.
        ConvertedImage[] images = [.. all.Where(image => !all.Any(other => image.Plain == other.Plain[..^4] + "_ADC.nii"))];
        if (images.Length < all.Length)
        {
            warnings.Add("the series ends in volumes that the scanner derived, such as a trace or ADC image; they are left out.");
        }

        if (images.Length > 1 && images.DistinctBy(image => image.SeriesNumber).Count() == 1
            && Array.FindAll(images, image => !image.IsDerived) is [var acquired])
        {
            warnings.Add($"the series also holds images that the scanner derived ({Names([.. images.Except([acquired])])}); they are left out.");
            return acquired;
        }

        return images switch
        {
            [var only] => only,
            [] => throw new InputException($"dcm2niix found no image here. {complaint}"),
            _ => throw new InputException(
                $"this holds {images.Length} images ({Names(images)}), but one is needed; give one series' folder, or run dcm2niix and choose."),
        };
    }

    private static string Names(ConvertedImage[] images) =>
        string.Join(", ", images.Take(MostListed).Select(image => image.Name)) + (images.Length > MostListed ? ", …" : "");

    [GeneratedRegex(@"(_Tilt_Eq|_Tilt|_Eq)_1\.nii$")]
    private static partial Regex Correction();
}
