using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Pipelines.Mouse;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>One job for each session with an anatomical scan. The pipeline sorts the session's scans itself, and passes over bad ones.</summary>
internal sealed class MouseInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    public override string Need => "a T2w, or else a MESE, T2map or T1w, in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        BidsFile[] anatomy = Scans(Anatomical(session));
        BidsFile[] weighted = [.. anatomy.Where(image => image.Suffix == "T2w")];
        if (anatomy.Length == 0)
        {
            return [];
        }

        // A mask or a filter singles out one scan; otherwise the choice is the pipeline's.
        BidsFile? chosen = Array.Find(weighted, image => (MaskOf(image) ?? LesionOf(image)) is not null) ?? (Filter.IsEmpty ? null : weighted[0]);
        string[] choice = chosen is null
            ? []
            : ["--t2w", chosen.Path, .. MaskArguments(chosen), .. WasGiven("--lesion") ? [] : Option("--lesion", LesionOf(chosen))];
        BidsFile[] sources = [.. anatomy.OrderBy(image => image != chosen), .. Series(session)];
        return [new PlannedJob(session.Name, session) { Sources = sources, Arguments = [session.Folder, .. choice] }];
    }

    public override long PeakBytes(PlannedJob job)
    {
        ImageHeader[] headers = [.. job.Sources.Select(Readable).OfType<ImageHeader>()];
        return MemoryEstimate.Mouse((headers.FirstOrDefault() ?? HeaderOf(job.Sources[0])).Grid, headers.Where(header => header.Volumes > 1));
    }

    /// <summary>A pipeline that runs lists what it leaves out itself.</summary>
    protected override IEnumerable<BidsFile> Candidates(BidsSession session) => Scans(Anatomical(session)).Length > 0 ? [] : Anatomical(session);

    private IEnumerable<BidsFile> Anatomical(BidsSession session) =>
        Allowed(session, "T2w").Concat(Filter.IsEmpty ? session.Find("anat", "MESE", "T2map", "T1w") : []);

    /// <summary>Just the series that the pipeline numbers, in its order, since their results are named after them by that number.</summary>
    private IEnumerable<BidsFile> Series(BidsSession session) => MouseSession.FromBids(session).Dependent
        .Where(series => series.Scan.Kind is MouseScanKind.Diffusion or MouseScanKind.Functional)
        .Select(series => session.Images.First(image => image.Path == series.Scan.Paths[0])).Where(image => !WasGiven($"--{image.Suffix}"));

    private string? LesionOf(BidsFile image) => MaskOf(image, "_label-L", "_label-lesion", "_desc-lesion");
}
