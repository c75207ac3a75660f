using Gyrus.Fetal;
using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>One job for all the T2w stacks of a session, with their masks and its diffusion scan.</summary>
internal sealed class FetalInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    /// <summary>A tensor takes six directions and a baseline. Shorter series are acquired only to correct distortion.</summary>
    private const int LeastVolumes = 7;

    public override string Need => "T2w stacks in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        (BidsFile Image, string? Mask)[] found = [.. Scans(Allowed(session, "T2w")).Select(image => (image, MaskOf(image)))];

        // A lone mask is carried to the other stacks. Where several have one, a stack without was judged unusable.
        var stacks = found.Count(stack => stack.Mask is not null) > 1 ? [.. found.Where(stack => stack.Mask is not null)] : found;
        var job = new PlannedJob(session.Name, session)
        {
            Sources = [.. stacks.Select(stack => stack.Image)],
            Arguments = [.. stacks.SelectMany(stack => Option("--input", stack.Image.Path).Concat(MaskArguments(stack.Image)))],
        };
        return stacks.Length == 0 ? [] : [WithDiffusion(job)];
    }

    public override long PeakBytes(PlannedJob job) => MemoryEstimate.Fetal(
        [.. job.Sources.Where(image => image.Datatype == "anat").Select(image => HeaderOf(image).Grid)],
        GivenNumber("--resolution") ?? new ReconstructionOptions().Resolution,
        job.Sources.Where(image => image.Datatype == "dwi").Select(HeaderOf).FirstOrDefault());

    protected override IEnumerable<BidsFile> Candidates(BidsSession session) =>
        Allowed(session, "T2w").ToArray() is [_, ..] stacks ? stacks.Concat(DiffusionScans(session)) : [];

    protected override string WhyUnused(BidsSession session, BidsFile image) =>
        image.Suffix == "T2w" ? "it has no mask and other stacks have"
        : !HasGradients(image) ? "it lacks its .bval and .bvec files"
        : "only one diffusion scan is used";

    private static bool HasGradients(BidsFile scan) => scan.Companions(".bval").Any() && scan.Companions(".bvec").Any();

    private IEnumerable<BidsFile> DiffusionScans(BidsSession session) =>
        WasGiven("--dwi") ? [] : session.Find("dwi", "dwi").Where(Filter.AllowsSuffix);

    private PlannedJob WithDiffusion(PlannedJob job)
    {
        BidsFile? scan = Scans(DiffusionScans(job.Session)).Where(HasGradients).MinBy(image => Readable(image)?.Volumes < LeastVolumes);
        return scan is null ? job : job with
        {
            Sources = [.. job.Sources, scan],
            Arguments =
            [
                .. job.Arguments, "--dwi", scan.Path, "--bval", scan.Companion(".bval")!, "--bvec", scan.Companion(".bvec")!,
                .. Option("--dwi-mask", MaskOf(scan)),
            ],
        };
    }
}
