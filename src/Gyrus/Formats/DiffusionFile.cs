using Gyrus.Formats.Bids;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>Reads and writes a diffusion-weighted image together with its gradients.</summary>
public static class DiffusionFile
{
    /// <summary>
    /// Takes the gradients from the given FSL files; failing those, from the image itself (NRRD, DICOM) or from the .bval and .bvec
    /// files with its name, or that it inherits in a BIDS data set.
    /// </summary>
    public static DiffusionScan Read(string path, string? bvalPath = null, string? bvecPath = null)
    {
        using ImageSource image = ImageFormats.Open(path);
        GradientTable gradients = FindGradients(path, image.Header, bvalPath, bvecPath)
            ?? throw new InputException(path, "the image holds no gradients, and has no .bval and .bvec files of the same name; name those files.");
        return new DiffusionScan(new Series<float>(image.Volumes<float>()) { FrameSeconds = image.Header.FrameSeconds }, gradients);
    }

    /// <summary>Writes the gradients into a NRRD header, or for other formats as .bval and .bvec files with the image's name.</summary>
    public static void Write(string path, DiffusionScan scan)
    {
        var header = new ImageHeader(scan.Series.Grid, VoxelType.Float32)
        {
            Frames = scan.Series.Frames.Count,
            FrameSeconds = scan.Series.FrameSeconds,
            Gradients = scan.Gradients,
        };
        ImageFormats.Write(path, header, scan.Series.Frames);
    }

    /// <summary>The .bval or .bvec file with an image's name, or else the one that BIDS's inheritance gives it; null if there is none.</summary>
    internal static string? TableOf(string path, string ending) =>
        ImageFormats.Companion(path, ending, ending + "s") ?? BidsFile.At(path)?.Companion(ending);

    /// <summary>An image's gradients, checked against its number of volumes; null if it has none.</summary>
    internal static GradientTable? FindGradients(string path, ImageHeader header, string? bvalPath = null, string? bvecPath = null)
    {
        bool named = bvalPath is not null || bvecPath is not null;
        if (!named && header.Gradients is not null)
        {
            return header.Gradients;
        }

        bvalPath ??= TableOf(path, ".bval");
        bvecPath ??= TableOf(path, ".bvec");
        if (bvalPath is null || bvecPath is null)
        {
            return named ? throw new InputException(path, $"the {(bvalPath is null ? ".bval" : ".bvec")} file is missing; name both files.") : null;
        }

        GradientTable gradients = GradientFile.Read(bvalPath, bvecPath, header.Grid);
        return InputFile.Guard($"{path}, {bvalPath}", () =>
        {
            DiffusionScan.RequireMatch(header.Volumes, gradients);
            return gradients;
        });
    }
}
