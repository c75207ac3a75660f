using System.Text.RegularExpressions;
using Gyrus.Formats.Bruker;

namespace Gyrus.Pipelines;

/// <summary>Which animal a Bruker image shows, and in which study. Both are hashes, so that sidecars hold no names or dates.</summary>
internal sealed partial record StudyIdentity(string Animal, string Study)
{
    /// <summary>The sidecar's keys.</summary>
    public const string AnimalKey = "SourceSubjectHash", StudyKey = "SourceStudyHash";

    public static StudyIdentity Of(BrukerImage image)
    {
        string Hash(string more, params string[] names) => FileHash.Tag(string.Join('\n', names.Select(image.Source.Visu.Text).Append(more)));
        string study = Hash(
            IsAnonymous(image) ? Path.GetFileName(FolderOf(image)) : "",
            "VisuSubjectId", "VisuStudyUid", "VisuStudyDate", "VisuStudyId", "VisuStudyNumber");
        bool namesAnimal = image.Subject.Length > 0 || HasSubjectUid(image);
        return new StudyIdentity(Hash(namesAnimal ? "" : study, "VisuSubjectId", "VisuSubjectUid"), study);
    }

    /// <summary>Whether only its folder tells the study from another.</summary>
    public static bool IsAnonymous(BrukerImage image) => image.Source.Visu.Text("VisuStudyUid") + image.Source.Visu.Text("VisuStudyDate") == "";

    /// <summary>Without it, a short identifier could be guessed from its hash.</summary>
    public static bool HasSubjectUid(BrukerImage image) => image.Source.Visu.Text("VisuSubjectUid").Length > 0;

    public static string FolderOf(BrukerImage image) => Path.GetDirectoryName(BrukerFolders.ScanOf(image.Folder)) ?? "";

    /// <summary>ParaVision numbers studies within a session, and tells the session only in the folder's name: ..._SESSION_STUDY.</summary>
    public static string? SessionNumber(BrukerImage image) => Numbers().Match(Path.GetFileName(FolderOf(image))) is { Success: true } name
        && name.Groups["study"].Value == image.Source.Visu.Text("VisuStudyNumber")
            ? name.Groups["session"].Value
            : null;

    [GeneratedRegex(@"_(?<session>[0-9]{1,4})_(?<study>[0-9]{1,4})(_[0-9]{8}_[0-9]{6})?\z")]
    private static partial Regex Numbers();
}
