using Gyrus.Fetal;
using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>One job for all the T2w stacks of a session, with their masks and its diffusion scan.</summary>
internal sealed class FetalInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    public override string Need => "T2w stacks in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        (BidsFile Image, string? Mask)[] found = [.. session.Find("anat", "T2w").Where(Filter.Allows).Select(image => (image, MaskOf(image)))];

        // A lone mask is carried to the other stacks. Where several have one, a stack without was judged unusable.
        var stacks = found.Count(stack => stack.Mask is not null) > 1 ? [.. found.Where(stack => stack.Mask is not null)] : found;
        var job = new PlannedJob(session.Name, session)
        {
            Sources = [.. stacks.Select(stack => stack.Image)],
            Arguments = [.. stacks.SelectMany(stack => Option("--input", stack.Image.Path).Concat(MaskArguments(stack.Image)))],
            Warnings = [.. found.Except(stacks).Select(stack => $"{stack.Image.Path} is left out, as it has no mask and other stacks have.")],
        };
        return stacks.Length == 0 ? [] : [WasGiven("--dwi") ? job : WithDiffusion(job)];
    }

    public override long PeakBytes(PlannedJob job) => MemoryEstimate.Fetal(
        [.. job.Sources.Where(image => image.Datatype == "anat").Select(image => HeaderOf(image).Grid)],
        GivenNumber("--resolution") ?? new ReconstructionOptions().Resolution,
        job.Sources.Where(image => image.Datatype == "dwi").Select(HeaderOf).FirstOrDefault());

    private PlannedJob WithDiffusion(PlannedJob job)
    {
        if (job.Session.Find("dwi", "dwi").Where(Filter.AllowsSuffix).ToArray() is not [var scan, .. var others])
        {
            return job;
        }

        if ((scan.Companion(".bval"), scan.Companion(".bvec")) is not ({ } bval, { } bvec))
        {
            return job with { Warnings = [.. job.Warnings, $"{scan.Path} is left out, for want of its .bval and .bvec files."] };
        }

        return job with
        {
            Sources = [.. job.Sources, scan],
            Arguments = [.. job.Arguments, "--dwi", scan.Path, "--bval", bval, "--bvec", bvec, .. Option("--dwi-mask", MaskOf(scan))],
            Warnings = [.. job.Warnings, .. others.Select(other => $"{other.Path} is left out, as only the first diffusion scan is used.")],
        };
    }
}
