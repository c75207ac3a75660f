using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>An input of a run: the argument that named it, its path, and the hash of its content.</summary>
internal sealed record RecordedInput(string Role, string Path, string Sha256)
{
    private static readonly string[] CompanionEndings = [".json", ".bval", ".bvals", ".bvec", ".bvecs", ".tsv"];

    /// <summary>The hash of each file that is found by an image's name, by its ending. Null if none was looked for.</summary>
    public Dictionary<string, string>? Companions { get; init; }

    /// <summary>Hashes a file with any data files that it names, or the files of a folder in the order of their paths.</summary>
    public static RecordedInput Of(string role, string path) => InputFile.Guard(path, () =>
        new RecordedInput(role, System.IO.Path.GetFullPath(path), FileHash.Of(ImageFormats.FilesRead(path)))
        {
            Companions = ImageFormats.Ending(path) is null && !Directory.Exists(path)
                ? null
                : CompanionEndings.Select(ending => (Ending: ending, File: ImageFormats.Companion(path, ending)))
                    .Where(found => found.File is not null).ToDictionary(found => found.Ending, found => FileHash.Of(found.File!)),
        });

    /// <summary>The file whose content differs from an earlier input's, if any. A companion that the run itself wrote does not count.</summary>
    public string? DifferenceFrom(RecordedInput earlier, Func<string, bool> isOutput) =>
        Sha256 != earlier.Sha256 ? Path
        : Companions is null || earlier.Companions is null ? null
        : CompanionEndings.Where(ending => Companions.GetValueOrDefault(ending) != earlier.Companions.GetValueOrDefault(ending))
            .Select(ending => ImageFormats.WithEnding(Path, ending)).FirstOrDefault(file => !isOutput(file));
}
