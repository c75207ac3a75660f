using Gyrus.Formats;
using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>One job for each session with an anatomical scan. The pipeline sorts the session's scans itself, and passes over bad ones.</summary>
internal sealed class MouseInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    public override string Need => "a T2w, or else a MESE, T2map or T1w, in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        BidsFile[] weighted = [.. session.Find("anat", "T2w").Where(Filter.Allows)];
        BidsFile[] anatomy = Filter.IsEmpty ? [.. weighted, .. session.Find("anat", "MESE", "T2map", "T1w")] : weighted;
        if (anatomy.Length == 0)
        {
            return [];
        }

        // A mask or a filter singles out one scan; otherwise the choice is the pipeline's.
        BidsFile? chosen = Array.Find(weighted, image => (MaskOf(image) ?? LesionOf(image)) is not null) ?? (Filter.IsEmpty ? null : weighted[0]);
        BidsFile[] series = [.. session.Find("dwi", "dwi").Concat(session.Find("func", "bold")).Where(image => image.HasContent)];
        string[] choice = chosen is null
            ? []
            : ["--t2w", chosen.Path, .. MaskArguments(chosen), .. WasGiven("--lesion") ? [] : Option("--lesion", LesionOf(chosen))];
        BidsFile[] sources = [.. anatomy.OrderBy(image => image != chosen), .. series];
        return [new PlannedJob(session.Name, session) { Sources = sources, Arguments = [session.Folder, .. choice] }];
    }

    public override long PeakBytes(PlannedJob job)
    {
        ImageHeader[] headers = [.. job.Sources.Select(Readable).OfType<ImageHeader>()];
        return MemoryEstimate.Mouse((headers.FirstOrDefault() ?? HeaderOf(job.Sources[0])).Grid, headers.Where(header => header.Volumes > 1));
    }

    private static ImageHeader? Readable(BidsFile image)
    {
        try
        {
            return HeaderOf(image);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string? LesionOf(BidsFile image) => MaskOf(image, "_label-L", "_label-lesion", "_desc-lesion");
}
