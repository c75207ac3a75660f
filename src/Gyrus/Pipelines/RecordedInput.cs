using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>An input of a run: the argument that named it, its path, and the hash of its content.</summary>
internal sealed record RecordedInput(string Role, string Path, string Sha256)
{
    private const string Inherited = "inherited", InheritedGradients = "inherited gradients";

    /// <summary>The hash of each file that is found by an image's name, by its ending. Null if none was looked for.</summary>
    public Dictionary<string, string>? Companions { get; init; }

    /// <summary>Hashes a file with any data files that it names, or the files of a folder in the order of their paths.</summary>
    public static RecordedInput Of(string role, string path) => InputFile.Guard(path, () =>
        new RecordedInput(role, System.IO.Path.GetFullPath(path), FileHash.Of(ImageFormats.FilesRead(path)))
        {
            Companions = ImageFormats.Ending(path) is null && !Directory.Exists(path) ? null : CompanionsOf(path),
        });

    /// <summary>Reads the file as an edited mask, on the grid of the computed one.</summary>
    public Volume<byte> ReadMask(Grid grid) => ImageFile.ReadMask(Path).NearestOn(grid) is var mask && mask.CountInside() > 0
        ? mask
        : throw new InputException(Path, "this edited mask is empty, or lies outside the image; mend it, or delete it to get the computed one back.");

    /// <summary>The file whose content differs from an earlier input's, if any. A companion that the run itself wrote does not count.</summary>
    public string? DifferenceFrom(RecordedInput earlier, Func<string, bool> isOutput) =>
        Sha256 != earlier.Sha256 ? Path
        : Companions is null || earlier.Companions is null ? null
        : Companions.Keys.Union(earlier.Companions.Keys).Where(key => Companions.GetValueOrDefault(key) != earlier.Companions.GetValueOrDefault(key))
            .Where(key => key != InheritedGradients || earlier.Companions.ContainsKey(key))
            .Select(key => key is Inherited or InheritedGradients ? $"a sidecar that {Path} inherits" : ImageFormats.WithEnding(Path, key))
            .FirstOrDefault(file => !isOutput(file));

    private static Dictionary<string, string> CompanionsOf(string path)
    {
        Dictionary<string, string> files = InputGuard.CompanionEndings
            .Select(ending => (Ending: ending, File: ImageFormats.Companion(path, ending)))
            .Where(found => found.File is not null).ToDictionary(found => found.Ending, found => System.IO.Path.GetFullPath(found.File!));
        string[] inherited =
            [.. (BidsFile.At(path)?.SidecarPaths() ?? []).SelectMany(rank => rank).Select(System.IO.Path.GetFullPath).Except(files.Values)];
        Dictionary<string, string> hashes = files.ToDictionary(file => file.Key, file => FileHash.Of(file.Value));
        if (inherited.Length > 0)
        {
            hashes[Inherited] = FileHash.Of(inherited);
        }

        string[] tables = [.. ((string[])[".bval", ".bvec"]).Select(ending => DiffusionFile.TableOf(path, ending)).OfType<string>()
            .Select(System.IO.Path.GetFullPath).Except(files.Values)];
        if (tables.Length > 0)
        {
            hashes[InheritedGradients] = FileHash.Of(tables);
        }

        return hashes;
    }
}
