namespace Gyrus.Formats.Bids;

/// <summary>The subjects and sessions of a BIDS data set. Only names are read, and no deeper than SUBJECT/SESSION/DATATYPE.</summary>
public sealed class BidsLayout
{
    private BidsLayout(string root, string[] subjects) => (Root, Subjects) = (root, subjects);

    /// <summary>The full path of the data set.</summary>
    public string Root { get; }

    /// <summary>The labels, without sub-, with 2 before 10.</summary>
    public IReadOnlyList<string> Subjects { get; }

    /// <summary>Lists the subjects of a folder.</summary>
    /// <exception cref="InputException">It has no sub- folder.</exception>
    public static BidsLayout Open(string folder)
    {
        string root = Directory.Exists(folder) ? Full(folder) : throw new InputException(folder, "there is no such folder.");
        string[] subjects = [.. BidsFolder.Folders(root, "sub-").Select(Label)];
        return subjects.Length > 0
            ? new BidsLayout(root, subjects)
            : throw new InputException(folder, "this is not the top of a BIDS data set, as it holds no sub-LABEL folder.");
    }

    /// <summary>A subject's sessions. Images that lie outside any ses- folder make a session without a label.</summary>
    public IReadOnlyList<BidsSession> Sessions(string subject) => Subjects.Contains(subject)
        ? SessionsOf(Path.Combine(Root, "sub-" + subject))
        : throw new InputException(Root, $"there is no subject sub-{subject}.");

    /// <summary>The sessions in the folder of a session, a subject or a whole data set; none for any other folder.</summary>
    internal static IReadOnlyList<BidsSession> SessionsAt(string folder)
    {
        folder = Full(folder);
        string parent = Path.GetDirectoryName(folder) ?? "";
        return !Directory.Exists(folder) ? []
            : BidsFolder.Is(folder, "ses-") && BidsFolder.Is(parent, "sub-") ? [new BidsSession(folder, Label(parent), Label(folder))]
            : BidsFolder.Is(folder, "sub-") ? SessionsOf(folder)
            : [.. BidsFolder.Folders(folder, "sub-").SelectMany(SessionsOf)];
    }

    private static BidsSession[] SessionsOf(string folder)
    {
        var loose = new BidsSession(folder, Label(folder), null);
        BidsSession[] labelled = [.. BidsFolder.Folders(folder, "ses-").Select(session => new BidsSession(session, loose.Subject, Label(session)))];
        return labelled.Length == 0 || loose.Images.Count > 0 ? [loose, .. labelled] : labelled;
    }

    private static string Full(string folder) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    private static string Label(string folder) => Path.GetFileName(folder)["sub-".Length..];
}
