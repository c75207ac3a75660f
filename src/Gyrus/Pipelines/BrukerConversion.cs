using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines;

/// <summary>The names that Bruker images get in a BIDS folder. Until it is disposed of, no other conversion can take them.</summary>
internal sealed class BrukerConversion : IDisposable
{
    private readonly string folder;
    private readonly bool hidesSubject;
    private readonly RunSpace turn;
    private readonly (BrukerImage Image, string Path, BidsNaming Naming)[] plan;

    public BrukerConversion(BrukerStudy study, string folder, BidsNaming naming, RunLog log, CancellationToken cancellation)
    {
        string?[] labels = [naming.Subject, naming.Session, naming.Task];
        if (Array.Find(labels, label => label is not null && BrukerBidsNames.Label(label) != label) is { } bad)
        {
            throw new InputException($"'{NumberText.Excerpt(bad)}' cannot be a BIDS label; use 1 to 40 letters and digits, without sub- or ses-.");
        }

        this.folder = folder;
        hidesSubject = naming.Subject is not null;
        turn = new RunSpace(Path.Combine(folder, "bruker-convert"), log, cancellation);
        try
        {
            plan = Plan(study, new VisitLabels(folder, naming, log));
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    /// <summary>A name that differs between studies, and between scans that are converted by themselves.</summary>
    public string Name => $"sub-{plan[0].Naming.Subject}_ses-{plan[0].Naming.Session}_scans-{plan[0].Image.Scan}to{plan[^1].Image.Scan}";

    /// <summary>Returns the paths of the images. <paramref name="claim"/> is told of every file before any is written, and may refuse it.</summary>
    public IReadOnlyList<string> Write(Func<string, string> claim, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        foreach ((BrukerImage image, string path, _) in plan)
        {
            using ImageSource source = image.Open();
            ImageFormats.FilesWritten(path, source.Header).ToList().ForEach(file => claim(file));
        }

        foreach ((int index, (BrukerImage image, string path, BidsNaming naming)) in plan.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Report("Converting scans", (double)index / plan.Length);
            using ImageSource source = image.Open();
            Complete(source.Header.Acquisition!, image, naming);
            ImageFormats.Write(path, source.Header, source.Volumes<float>(cancellation));
        }

        DatasetDescription.Ensure(folder, "Converted ParaVision studies", [$"{BrukerBidsNames.Extra}/"]);
        if (plan.Any(entry => entry.Image.Kind == ScanKind.Derived))
        {
            DatasetDescription.EnsureDerivative(
                Path.Combine(folder, BrukerBidsNames.Derivatives), folder, "Maps computed by ParaVision", "gyrus bruker convert", ["maps/"]);
        }

        return [.. plan.Select(entry => entry.Path)];
    }

    public void Dispose() => turn.Dispose();

    /// <summary>BIDS keeps each echo in a file of its own.</summary>
    private (BrukerImage Image, string Path, BidsNaming Naming)[] Plan(BrukerStudy study, VisitLabels labels)
    {
        var namings = study.Images.GroupBy(StudyIdentity.Of).ToDictionary(visit => visit.Key, visit => labels.Assign([.. visit]));
        (BrukerImage Image, string Path, BidsNaming Naming)[] files =
        [
            .. from image in study.Images
               let naming = namings[StudyIdentity.Of(image)]
               let echoes = image.Echoes()
               from echo in echoes.Index()
               select (echo.Item, Path.Combine(folder, BrukerBidsNames.Of(echo.Item, echoes.Length > 1 ? echo.Index + 1 : null, naming)), naming),
        ];
        return files.GroupBy(entry => entry.Path, StringComparer.OrdinalIgnoreCase).FirstOrDefault(entries => entries.Count() > 1) is { } clash
            ? throw new InputException(
                clash.Last().Image.Folder,
                $"this would get the same name as {clash.First().Image.Folder}; convert each study with its own --subject or --session.")
            : files;
    }

    private void Complete(JsonObject sidecar, BrukerImage image, BidsNaming naming)
    {
        if (image.Kind is ScanKind.Functional or ScanKind.FunctionalReference)
        {
            sidecar["TaskName"] = naming.Task;
        }

        if (image.Part == "phase")
        {
            sidecar["Units"] ??= "arbitrary";
        }

        var identity = StudyIdentity.Of(image);
        sidecar[StudyIdentity.StudyKey] = identity.Study;
        if (!hidesSubject || StudyIdentity.HasSubjectUid(image))
        {
            sidecar[StudyIdentity.AnimalKey] = identity.Animal;
        }
    }
}
