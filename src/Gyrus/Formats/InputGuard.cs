using Gyrus.Formats.Bids;
using Gyrus.Formats.Physio;

namespace Gyrus.Formats;

/// <summary>A file that a run must leave as it is.</summary>
/// <param name="Input">The input that it is part of, or goes with.</param>
/// <param name="IsNamed">Whether it holds the content of a file that was named. Others were found beside one, or in a folder.</param>
internal sealed record GuardedFile(string Input, bool IsNamed)
{
    public InputException Refusal(string path) => new(
        path,
        $"this {(IsNamed ? "is an input" : $"belongs to the input {Input}")}, and a result would replace it, which not even --overwrite allows. "
            + "Give the results another folder or name.");
}

/// <summary>Knows every file that some inputs consist of or are described by, under any of its paths, so that no result replaces one.</summary>
internal sealed class InputGuard
{
    /// <summary>What follows an image's name in the names of the files that are read with it.</summary>
    public static readonly string[] CompanionEndings = [".json", ".bval", ".bvals", ".bvec", ".bvecs", ".tsv"];

    private const string MaskEnding = "_mask.nii.gz";
    private readonly Dictionary<string, GuardedFile> files = new(RealPath.Comparer);

    /// <param name="inputs">Files and folders.</param>
    /// <param name="isOwnResult">Whether a file in or beside an input, the second argument, is an earlier result of the same work on it.</param>
    public InputGuard(IEnumerable<string> inputs, Func<string, string, bool>? isOwnResult = null)
    {
        foreach (string input in inputs.Where(Path.Exists))
        {
            bool isFile = File.Exists(input);
            string[] content = InputFile.Guard(input, () => ImageFormats.FilesRead(input).ToArray());
            IEnumerable<string> found = isFile ? CompanionsOf(input) : content;
            Add(found.Where(file => isOwnResult?.Invoke(input, file) != true), new GuardedFile(input, IsNamed: false));
            Add(isFile ? content : [], new GuardedFile(input, IsNamed: true));
        }
    }

    /// <summary>What writing to a path would harm; null if nothing.</summary>
    public GuardedFile? Find(string path) => files.Count > 0 ? files.GetValueOrDefault(RealPath.EntryOf(path)) : null;

    /// <summary>The path, after checking that writing to it harms no input.</summary>
    public string Check(string path) => Find(path) is { } file ? throw file.Refusal(path) : path;

    private static IEnumerable<string> CompanionsOf(string input)
    {
        if (ImageFormats.Ending(input) is null)
        {
            return input.EndsWith(".tsv.gz", StringComparison.OrdinalIgnoreCase) && ImageFormats.Companion(input[..^3], ".json") is { } columns
                ? [columns]
                : [];
        }

        BidsFile? bids = BidsFile.At(input);
        IEnumerable<string> endings = CompanionEndings.Where(ending => !ending.StartsWith(".bv", StringComparison.Ordinal) || !HoldsGradients(input));
        return endings.SelectMany(ending => (bids?.Companions(ending) ?? []).Append(ImageFormats.Companion(input, ending)))
            .Concat([ImageFormats.Companion(input, MaskEnding), PhysioFile.Beside(input)]).OfType<string>();
    }

    /// <summary>Tables beside an image that has gradients of its own are not read.</summary>
    private static bool HoldsGradients(string image)
    {
        try
        {
            return ImageFormats.IsNrrd(image) && ImageFile.ReadHeader(image).Gradients is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void Add(IEnumerable<string> paths, GuardedFile file)
    {
        foreach (string entry in paths.SelectMany(RealPath.Hops).Where(entry => file.IsNamed || !files.ContainsKey(entry)))
        {
            files[entry] = file;
        }
    }
}
