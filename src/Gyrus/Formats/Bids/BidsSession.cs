namespace Gyrus.Formats.Bids;

/// <summary>One visit of a subject: a ses- folder, or the subject's own folder where there are none.</summary>
public sealed class BidsSession
{
    private readonly Lazy<(BidsFile[] Images, string[] Warnings)> content;

    internal BidsSession(string folder, string subject, string? label)
    {
        (Folder, Subject, Label) = (folder, subject, label);
        content = new(List);
    }

    /// <summary>The full path of the folder that holds anat, dwi and the like.</summary>
    public string Folder { get; }

    /// <summary>The subject's label, without sub-.</summary>
    public string Subject { get; }

    /// <summary>The session's label, without ses-; null if the subject has no sessions.</summary>
    public string? Label { get; }

    /// <summary>The images in order of their names, with run-2 before run-10. The folders are listed on first use.</summary>
    public IReadOnlyList<BidsFile> Images => content.Value.Images;

    /// <summary>The images that were left out, and why.</summary>
    public IReadOnlyList<string> Warnings => content.Value.Warnings;

    /// <summary>The start of the names of its files, such as sub-01_ses-2.</summary>
    internal string Name => Label is null ? $"sub-{Subject}" : $"sub-{Subject}_ses-{Label}";

    /// <summary>The magnitude images of a datatype with one of some suffixes.</summary>
    internal BidsFile[] Find(string datatype, params string[] suffixes) =>
        [.. Images.Where(image => image.Datatype == datatype && suffixes.Contains(image.Suffix) && image.IsMagnitude)];

    /// <summary>Masks are often kept beside their images, under names that BIDS does not allow.</summary>
    private static bool IsScan(string path) =>
        ImageFormats.Ending(path) is ".nii" or ".nii.gz" && !ImageFormats.Stem(path).EndsWith("_mask", StringComparison.Ordinal);

    private static bool IsScanInOtherFormat(string path) => ImageFormats.Ending(path) is not (null or ".nii" or ".nii.gz" or ".img" or ".img.gz")
        && IsScan(ImageFormats.WithEnding(path, ".nii")) && ImageFormats.Companion(path, ".nii.gz", ".nii") is null;

    private (BidsFile[], string[]) List()
    {
        List<BidsFile> images = [];
        List<string> warnings = [];
        string[] paths = [.. BidsFolder.Folders(Folder).Where(folder => !BidsFolder.Is(folder, "ses-")).SelectMany(BidsFolder.Files)];
        warnings.AddRange(paths.Where(IsScanInOtherFormat).Select(path => $"{path} is left out, as it is not NIfTI; use 'gyrus convert'."));
        foreach (string[] copies in paths.Where(IsScan).GroupBy(path => ImageFormats.WithEnding(path, "")).Select(group => group.ToArray()))
        {
            if (BidsFile.At(copies[^1]) is { } image && (image.Entity("ses") ?? Label) == Label)
            {
                images.Add(image);
                warnings.AddRange(copies[..^1].Select(path => $"{path} is left out, in favour of {Path.GetFileName(image.Path)}."));
            }
            else
            {
                warnings.Add($"{copies[^1]} is left out, as its name is not of the form {Name}_[key-value_]suffix.");
            }
        }

        return ([.. images], [.. warnings]);
    }
}
