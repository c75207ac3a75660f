using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines;

/// <summary>
/// Gives each Bruker study a subject and a session in a BIDS folder that no other animal or study has. Labels lose all but letters and
/// digits, and study numbers repeat, so who is in the folder already is read from the sidecars.
/// </summary>
internal sealed class VisitLabels(string folder, BidsNaming naming, RunLog log)
{
    private const int HashDigits = 6;
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
    private readonly List<Occupant> assigned = [];

    /// <summary>The naming of one study's images, with both labels set. Converting a study again gives it the same ones.</summary>
    public BidsNaming Assign(BrukerImage[] images)
    {
        BrukerImage first = images[0];
        var identity = StudyIdentity.Of(first);
        string usual = naming.Subject ?? BrukerBidsNames.Label(first.Subject) ?? "unknown";
        Occupant[] occupants = [.. assigned, .. OnDisk(usual)];
        string subject = Subject(first, identity, usual, occupants);
        string session = Session(images, identity, subject, [.. occupants.Where(other => other.Subject == subject)]);
        assigned.Add(new Occupant(subject, session, identity.Animal, identity.Study, []) { Source = first });
        return naming with { Subject = subject, Session = session };
    }

    /// <summary>Sessions of earlier versions have no hashes, and are known by their voxels.</summary>
    private static bool Holds(Occupant session, StudyIdentity identity, BrukerImage[] images) => session.Study is { } study
        ? study == identity.Study
        : images.Any(image => session.Images.Any(file => file.Entity("run") == $"{image.Scan}" && StartsAlike(file, image)));

    private static bool StartsAlike(BidsFile file, BrukerImage image) => Lenient(() =>
    {
        using ImageSource converted = ImageFormats.Open(file.Path), source = image.Open();
        return converted.Volumes<float>().First().Data.SequenceEqual(source.Volumes<float>().First().Data);
    });

    private static T? Lenient<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return default;
        }
    }

    private static string? Hash(BidsSession session, string key) => session.Images
        .Select(image => Lenient(() => Sidecar.Read(ImageFormats.WithEnding(image.Path, ".json")).Text(key)))
        .FirstOrDefault(hash => hash is not null);

    private IEnumerable<Occupant> OnDisk(string start) =>
        from root in new[] { folder, Path.Combine(folder, BrukerBidsNames.Derivatives) }
        where Directory.Exists(root)
        from subject in BidsFolder.Folders(root, "sub-")
        where Path.GetFileName(subject).StartsWith($"sub-{start}", AnyCase)
        from session in BidsLayout.SessionsAt(subject)
        where session.Images.Count > 0
        select new Occupant(
            session.Subject, session.Label, Hash(session, StudyIdentity.AnimalKey), Hash(session, StudyIdentity.StudyKey), session.Images);

    private string Subject(BrukerImage image, StudyIdentity identity, string usual, Occupant[] occupants)
    {
        string spare = $"{usual}x{identity.Animal[..HashDigits]}";
        Occupant[] namesakes = [.. occupants.Where(other => other.Subject == usual)];

        // Labels that differ only in case are one folder on Windows and macOS.
        bool isTaken = namesakes.Length == 0
            ? occupants.Any(other => other.Subject.Equals(usual, AnyCase))
            : namesakes.Any(other => other.Animal is not null) && namesakes.All(other => other.Animal != identity.Animal);
        if (!isTaken && (naming.Subject is not null || occupants.All(other => other.Subject != spare)))
        {
            return usual;
        }

        string which = $"{StudyIdentity.FolderOf(image)} is of the subject '{NumberText.Excerpt(image.Subject)}'";
        log.Warn(naming.Subject is null
            ? $"{which}, which ParaVision registered apart from sub-{usual}, so it becomes sub-{spare}. If they are one, give --subject {usual}."
            : $"{which}, which ParaVision registered apart from the one that is in sub-{usual}; check that they are one.");
        return naming.Subject ?? spare;
    }

    private string Session(BrukerImage[] images, StudyIdentity identity, string subject, Occupant[] sessions)
    {
        BrukerImage first = images[0];
        string study = StudyIdentity.FolderOf(first);
        string usual = naming.Session ?? BrukerBidsNames.Label(first.Source.Visu.Text("VisuStudyNumber")) ?? "1";
        Occupant[] At(string label) => [.. sessions.Where(other => label.Equals(other.Session, AnyCase))];
        if (At(usual).FirstOrDefault(other => other.Source is not null)?.Source is { } rival
            && (naming.Session is not null || StudyIdentity.IsAnonymous(first)))
        {
            throw new InputException(
                first.Folder, $"this would get the same name as {rival.Folder}; convert each study with its own --subject or --session.");
        }

        if (naming.Session is not null)
        {
            return At(usual).All(other => (other.Study ?? identity.Study) == identity.Study)
                ? usual
                : throw new InputException(study, $"sub-{subject}/ses-{usual} holds another study; give another --session, or remove that folder.");
        }

        string[] numbered = StudyIdentity.SessionNumber(first) is { } number ? [$"{usual}session{number}"] : [];
        string[] labels = [usual, .. numbered, $"{usual}x{identity.Study[..HashDigits]}"];
        string chosen = sessions
            .Where(other => labels.Contains(other.Session) || other.Session?.StartsWith($"{usual}session", StringComparison.Ordinal) == true)
            .FirstOrDefault(other => Holds(other, identity, images))?.Session
            ?? labels.FirstOrDefault(label => At(label).Length == 0, labels[^1]);
        if (chosen != usual)
        {
            log.Warn($"{study} becomes ses-{chosen} of sub-{subject}, as ses-{usual} holds other scans. To name it yourself, give --session.");
        }

        return chosen;
    }

    /// <summary>A session that is in the folder, or is about to be. Its hashes are null where they are not known.</summary>
    private sealed record Occupant(string Subject, string? Session, string? Animal, string? Study, IReadOnlyList<BidsFile> Images)
    {
        public BrukerImage? Source { get; init; }
    }
}
