using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Bids;

/// <summary>Finds the subjects, sessions and images that a data set seems to have, but that lie where no session lists them.</summary>
internal static class BidsStrays
{
    private const int MostNamed = 10;
    private static readonly string[] NotSubjects = ["derivatives", "sourcedata", "code", "stimuli", "phenotype"];
    private static readonly string[] Archives = [".zip", ".tar", ".tar.gz", ".tgz"];

    /// <summary>A warning for each folder that is misnamed or absent, and one for the participants without a folder.</summary>
    public static IEnumerable<string> Subjects(BidsLayout layout) => Misplaced(layout.Root, "sub-").Concat(WithoutFolder(layout));

    /// <summary>A warning for each session that is misnamed or absent, and each image outside a datatype's folder.</summary>
    public static IEnumerable<string> Within(BidsLayout layout, string subject) => Lenient(() =>
    {
        string folder = Path.Combine(layout.Root, $"sub-{subject}");
        return Misplaced(folder, "ses-").Concat(BidsFolder.Folders(folder, "ses-").Prepend(folder).SelectMany(BidsFolder.Files)
            .Where(path => ImageFormats.Ending(path) is not null)
            .Select(path => $"{path} is left out, as it is not in a folder such as anat."));
    });

    private static IEnumerable<string> Misplaced(string folder, string start) =>
    [
        .. BidsFolder.Folders(folder).Where(path => !BidsFolder.Is(path, start) && !NotSubjects.Contains(Path.GetFileName(path)) && HoldsScans(path))
            .Select(path => $"{path} is left out, as its name is not of the form {start}LABEL."),
        .. BidsFolder.Files(folder).Where(path => BidsFolder.Is(path, start) && StandsForFolder(path))
            .Where(path => !Directory.Exists(Path.Combine(folder, Path.GetFileName(path).Split('.')[0])))
            .Select(path => $"{path} is left out, as it is no folder; unpack it, or mend the link."),
    ];

    private static bool StandsForFolder(string path) =>
        !Path.HasExtension(path) || Archives.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static bool HoldsScans(string folder) =>
        Lenient(() => BidsFolder.Folders(folder).Where(child => Path.GetFileName(child) == "anat" || BidsFolder.Is(child, "ses-"))).Length > 0;

    private static string[] WithoutFolder(BidsLayout layout) => Lenient(() =>
    {
        string path = Path.Combine(layout.Root, "participants.tsv");
        if (!File.Exists(path))
        {
            return [];
        }

        var table = TextTable.Read(path);
        int column = table.Require("participant_id");
        string[] absent = [.. table.Rows.Select(row => row[column]).Where(id => id.Length > 0)
            .Except(layout.Subjects.SelectMany(label => new[] { label, $"sub-{label}" }))];
        string named = string.Join(", ", absent.Take(MostNamed)) + (absent.Length > MostNamed ? $" and {absent.Length - MostNamed} more" : "");
        return absent.Length > 0 ? [$"{path} lists subjects that have no folder, and so are left out: {named}."] : [];
    });

    /// <summary>What cannot be read here is not needed, or fails the job that needs it.</summary>
    private static string[] Lenient(Func<IEnumerable<string>> list)
    {
        try
        {
            return [.. list()];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
