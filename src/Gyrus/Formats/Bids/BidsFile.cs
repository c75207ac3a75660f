namespace Gyrus.Formats.Bids;

/// <summary>An image of a BIDS data set.</summary>
public sealed class BidsFile
{
    private readonly string[] folders;
    private readonly string[] levels;

    /// <summary>The levels are the folders that the image inherits from, starting with its own.</summary>
    private BidsFile(string path, BidsName name, string[] folders, string[] levels) =>
        (Path, Name, this.folders, this.levels) = (path, name, folders, levels);

    /// <summary>The full path. A link is not followed, as the name of its target tells nothing.</summary>
    public string Path { get; }

    /// <summary>The name of the image's folder, such as anat.</summary>
    public string Datatype => System.IO.Path.GetFileName(levels[0]);

    /// <summary>The last word of the name, such as T1w.</summary>
    public string Suffix => Name.Suffix;

    internal BidsName Name { get; }

    /// <summary>Whether the image holds magnitudes, as one without a part entity does.</summary>
    internal bool IsMagnitude => Entity("part") is null or "mag";

    internal bool HasContent => new FileInfo(Path).LinkTarget is null || InputFile.Guard(Path, () => InputFile.Length(Path)) > 0;

    /// <summary>The value of an entity such as run or acq; null if the name has none.</summary>
    public string? Entity(string key) => Name[key];

    /// <summary>The nearest file that applies to this image by the inheritance principle; null if none does.</summary>
    /// <param name="extension">Such as .bval or .tsv.gz.</param>
    /// <param name="suffix">Such as physio; by default the image's own.</param>
    /// <exception cref="InputException">Two files apply equally.</exception>
    public string? Companion(string extension, string? suffix = null) => Applicable(extension, suffix ?? Suffix).FirstOrDefault() switch
    {
        null => null,
        [var only] => only,
        var tied => throw new InputException(Path, $"both {tied[0]} and {tied[1]} apply to this image; remove or rename one."),
    };

    /// <summary>Null unless the path is SUBJECT/[SESSION/]DATATYPE/NAME, with a name that starts as its subject's folder does.</summary>
    internal static BidsFile? At(string path)
    {
        path = System.IO.Path.GetFullPath(path);
        List<string> above = [];
        for (string? folder = path; above.Count < 4 && (folder = System.IO.Path.GetDirectoryName(folder)) is not null;)
        {
            above.Add(folder);
        }

        string[] names = [.. above.Select(folder => System.IO.Path.GetFileName(folder))];
        string[] folders = names switch
        {
            [_, ['s', 'u', 'b', '-', _, ..] subject, _, ..] => [subject],
            [_, ['s', 'e', 's', '-', _, ..] session, ['s', 'u', 'b', '-', _, ..] subject, _] => [subject, session],
            _ => [],
        };
        return folders.Length > 0 && BidsName.Parse(System.IO.Path.GetFileName(path), folders) is { } name && name["sub"] == folders[0][4..]
            ? new BidsFile(path, name, folders, [.. above.Take(folders.Length + 2)])
            : null;
    }

    /// <summary>Every file that applies, nearest first.</summary>
    internal IEnumerable<string> Companions(string extension, string? suffix = null) =>
        Applicable(extension, suffix ?? Suffix).SelectMany(rank => rank);

    /// <summary>Every JSON file that applies, nearest first, in groups of equal rank.</summary>
    internal IEnumerable<string[]> SidecarPaths() => Applicable(".json", Suffix);

    /// <summary>The path, after checking that it is not a link to content that has yet to be fetched.</summary>
    internal string RequireContent() => HasContent
        ? Path
        : throw new InputException(Path, "this is a link to content that is not here; fetch it with 'datalad get' or 'git annex get'.");

    /// <summary>Within a folder, the name with more entities ranks first. All recordings apply to their image, but not to one another.</summary>
    private IEnumerable<string[]> Applicable(string extension, string suffix) => levels.SelectMany(level => BidsFolder.Files(level)
        .Select(path => (Path: path, Name: BidsName.Parse(System.IO.Path.GetFileName(path), folders)))
        .Where(file => file.Name is { } name && name.Suffix == suffix && name.Extension.Equals(extension, StringComparison.OrdinalIgnoreCase)
            && name.AppliesTo(Name, Entity("recording") is null ? ["recording"] : []))
        .GroupBy(file => file.Name!.Entities.Count, file => file.Path).OrderByDescending(rank => rank.Key).Select(rank => rank.ToArray()));
}
