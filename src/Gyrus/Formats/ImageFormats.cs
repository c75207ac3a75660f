using System.Numerics;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Dicom;
using Gyrus.Formats.Mgh;
using Gyrus.Formats.Nifti;
using Gyrus.Formats.Nrrd;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>Chooses the reader for a file's content and the writer for a file's name.</summary>
internal static class ImageFormats
{
    private static readonly string[] Endings =
        [".nii.gz", ".nii", ".hdr.gz", ".img.gz", ".hdr", ".img", ".mgh.gz", ".mgz", ".mgh", ".nrrd", ".nhdr"];

    /// <summary>The image ending of a name, in lower case; null if it has none.</summary>
    public static string? Ending(string path) => Array.Find(Endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public static bool IsNrrd(string path) => Ending(path) is ".nrrd" or ".nhdr";

    /// <summary>A file's name without its folder and its ending, double ones such as .nii.gz included.</summary>
    public static string Stem(string path)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        return Ending(name) is { } ending ? name[..^ending.Length] : Path.GetFileNameWithoutExtension(name);
    }

    /// <summary>The path of an image with another ending in place of its own.</summary>
    public static string WithEnding(string path, string ending) =>
        Path.Combine(Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path)) ?? "", Stem(path) + ending);

    /// <summary>The first file that exists with an image's name and one of some endings, in either case; null if none does.</summary>
    public static string? Companion(string path, params string[] endings) =>
        endings.Concat(endings.Select(ending => ending.ToUpperInvariant())).Select(ending => WithEnding(path, ending)).FirstOrDefault(File.Exists);

    public static ImageSource Open(string path) => InputFile.Guard(path, () =>
    {
        if (BrukerFolders.Recognises(path))
        {
            return BrukerStudy.OpenOnlyImage(path);
        }

        if (Directory.Exists(path))
        {
            return DicomReader.HoldsDicom(path)
                ? DicomReader.Open(path)
                : throw new InputException("this folder holds neither DICOM files nor a Bruker scan; name an image file.");
        }

        string headerPath = NiftiPair.HeaderOf(path);
        byte[] start = InputFile.Start(headerPath);

        // A DICOM file may start with anything, and some start as an Analyze header does.
        return DicomReader.Recognises(start) ? DicomReader.Open(path)
            : NiftiReader.Recognises(start) ? NiftiReader.Open(headerPath)
            : MghFormat.Recognises(start) ? MghFormat.Open(path)
            : NrrdFields.Recognises(start) ? NrrdReader.Open(path)
            : throw new InputException(WhyUnreadable(start));
    });

    /// <summary>The files that hold an input's content: a pair's halves, a header and its data, or what is read of a folder.</summary>
    public static IEnumerable<string> FilesRead(string path) =>
        BrukerFolders.Recognises(path) ? BrukerFolders.Files(path)
        : Directory.Exists(path) ? InputFile.FilesUnder(path).Order(StringComparer.Ordinal)
        : NiftiPair.IsPairName(path) ? [NiftiPair.HeaderOf(path), NiftiPair.VoxelsOf(path)]
        : IsNrrd(path) && NrrdFields.Recognises(InputFile.Start(path)) ? [path, .. NrrdDataFiles.Of(path, NrrdFields.Read(path))]
        : [path];

    /// <summary>Every file that <see cref="Write"/> makes. Without a header, those that any image of this name has.</summary>
    public static IEnumerable<string> FilesWritten(string path, ImageHeader? header = null, NrrdEncoding encoding = default) =>
    [
        .. RequireEnding(path) == ".nhdr" ? [path, NrrdWriter.DataPath(path, encoding)]
            : NiftiPair.IsPairName(path) ? [NiftiPair.Named(path, ".hdr"), NiftiPair.Named(path, ".img")]
            : new[] { path },
        .. header?.Gradients is null || IsNrrd(path) ? [] : new[] { WithEnding(path, ".bval"), WithEnding(path, ".bvec") },
        .. header?.Acquisition is null ? [] : new[] { WithEnding(path, ".json") },
    ];

    /// <summary>Refuses a name that no writer takes, so that a command can do so before its work.</summary>
    public static string RequireEnding(string path) =>
        Ending(path) ?? throw new InputException(path, $"the name does not tell an image format; end it in one of {string.Join(", ", Endings)}.");

    public static void Write<T>(string path, ImageHeader header, IEnumerable<Volume<T>> frames, NrrdEncoding encoding = default)
        where T : unmanaged, INumber<T>
    {
        if (header.Components < 1 || header.Frames % header.Components != 0)
        {
            throw new ArgumentException($"{header.Frames} volumes cannot be divided among {header.Components} components.", nameof(header));
        }

        string ending = RequireEnding(path);
        bool isMgh = ending.StartsWith(".mg", StringComparison.Ordinal), isNifti = !isMgh && !IsNrrd(path);
        if (!isMgh && IntentTranslation.NeedsLps(header, isNifti))
        {
            ImageHeader turned = header with { Type = VoxelType.Float32, Intent = Intent.None, VectorsToRas = null };
            Write(path, turned, IntentTranslation.InLps(header, frames), encoding);
            return;
        }

        if (!isNifti)
        {
            IntentTranslation.CheckOutsideNifti(path, header);
        }

        if (IsNrrd(path))
        {
            NrrdWriter.Write(path, header, frames, encoding);
        }
        else if (isMgh)
        {
            AtomicFile.Write(path, zipped: ending.EndsWith('z'), stream => MghFormat.Write(stream, header, frames));
        }
        else
        {
            NiftiWriter.Write(path, zipped: ending.EndsWith('z'), header, frames);
        }

        WriteCompanions(path, header);
    }

    private static void WriteCompanions(string path, ImageHeader header)
    {
        if (header.Gradients is { } gradients && !IsNrrd(path))
        {
            GradientFile.Write(WithEnding(path, ".bval"), WithEnding(path, ".bvec"), gradients, header.Grid, header.GradientsAsColumns);
        }

        if (header.Acquisition is { } acquisition)
        {
            JsonFile.Write(WithEnding(path, ".json"), acquisition);
        }
    }

    private static string WhyUnreadable(ReadOnlySpan<byte> start) =>
        start.TrimStart(" \t\r\n"u8) is [(byte)'<', ..] ? "this is a web page or other markup, not an image; download the file again."
        : start.StartsWith("version https://git-lfs"u8) ? "this is a Git LFS pointer, not the image itself; fetch it with 'git lfs pull'."
        : start.IndexOf("annex/objects/"u8) >= 0 ? "this is a git-annex pointer, not the image itself; fetch it with 'datalad get'."
        : "this is not a NIfTI, Analyze, MGH, NRRD or DICOM image.";
}
