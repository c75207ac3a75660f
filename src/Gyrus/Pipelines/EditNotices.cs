using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>Says once for each edited mask or segmentation what a run does with it, and lists those that it uses.</summary>
internal sealed class EditNotices(EditedMasks masks, InputGuard inputs, RunLog log)
{
    private const string Ending = ".nii.gz";
    private static readonly string[] OtherEndings = [".nii", ".nrrd", ".seg.nrrd", ".nhdr", ".mgz", ".mgh", ".hdr", ".nii.nii.gz", ".nii.gz.nii"];
    private readonly HashSet<string> seen = [], announced = [];
    private readonly SortedSet<string> kept = new(StringComparer.Ordinal);

    /// <summary>The hash of each edit that later steps use.</summary>
    public Dictionary<string, string> Used { get; } = [];

    /// <summary>The result that a file is, or would be if it had been saved in the result's format.</summary>
    public static string? ResultOf(string path) =>
        OtherEndings.Append(Ending).Where(ending => path.EndsWith(ending, StringComparison.Ordinal)).MaxBy(ending => ending.Length) is { } found
            ? path[..^found.Length] + Ending
            : null;

    /// <summary>The files that have a result's name in another format, and differ from it. An unzipped copy is no edit.</summary>
    public static IEnumerable<string> InOtherFormats(string path) => OtherEndings.Select(ending => path[..^Ending.Length] + ending)
        .Where(other => File.Exists(other) && !HaveSameLabels(other, path));

    public static string Ignored(string other, string path) =>
        $"{Path.GetFileName(other)} is ignored. If it is an edit, save it as {Path.GetFileName(path)} and run again.";

    /// <inheritdoc cref="OutputFolder.Edited"/>
    public RecordedInput? PickUp(string name, string path, string? overruledBy)
    {
        if (seen.Add(name))
        {
            InOtherFormats(path).Where(other => inputs.Find(other) is null).ToList().ForEach(other => log.Warn(Ignored(other, path)));
        }

        if (!masks.IsEdited(name))
        {
            return null;
        }

        bool isInput = IsInput(path);
        if (announced.Add(name))
        {
            string use = overruledBy is null ? "it is used as it is" : $"it is kept, though {overruledBy} is used instead";
            log.Warn(isInput ? $"{name} was edited, and is an input of this run, so it stays in place of the computed one." : Notice(name, use));
        }

        if (isInput || overruledBy is not null)
        {
            return null;
        }

        Used[name] = FileHash.Of(path);
        return new RecordedInput("edit", path, Used[name]);
    }

    /// <summary>Notes a file that stays in place of a result. Only at the end is it known that no step picks it up.</summary>
    public void Keep(string name) => kept.Add(name);

    public void AnnounceUnused(Func<string, string> pathOf)
    {
        foreach (string name in kept.Where(announced.Add))
        {
            log.Note(IsInput(pathOf(name))
                ? $"{name} is an input of this run, so it stays in place of the computed one."
                : Notice(name, "it is kept, though this run did not use it"));
        }
    }

    private static bool HaveSameLabels(string first, string second)
    {
        try
        {
            Volume<int> labels = ImageFile.ReadLabels(second);
            return ImageFile.ReadLabels(first).NearestOn(labels.Grid).Data.AsSpan().SequenceEqual(labels.Data);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private bool IsInput(string path) => inputs.Find(path) is { IsNamed: true };

    /// <summary>A file that no record knows may be the user's only copy of something else.</summary>
    private string Notice(string name, string use) => masks.IsResult(name)
        ? $"{name} was edited, so {use}. It is never replaced; to get the computed one back, delete it and run again."
        : $"{name} has the name of a result, but Gyrus has no record of making it, so {use}. To get the computed one, give another --name.";
}
