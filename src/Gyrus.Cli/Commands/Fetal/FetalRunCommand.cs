using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;

namespace Gyrus.Cli.Commands.Fetal;

internal sealed class FetalRunCommand : GyrusCommand
{
    private readonly StackOptions stacks = new();
    private readonly OrientationOptions orientation = new();
    private readonly FetalDiffusion diffusion = new();
    private readonly FolderOutput output = new();

    public FetalRunCommand()
        : base("run", "From moving stacks to one sharp, upright brain, with a report.") => Takes(stacks, orientation, diffusion, output);

    public override string Example =>
        "gyrus fetal run -i axial.nii.gz -i coronal.nii.gz -i sagittal.nii.gz -m axial_mask.nii.gz -o results --name sub-01";

    public override string Writes =>
        "recon (the volume in the first stack's frame), the other files of 'fetal reconstruct' and 'fetal orient', and one report.html. "
        + "With --dwi, after dwi-: the files of 'dwi correct', 'dwi register' and 'dwi tensor', tracts.tck and probability.";

    public override IReadOnlyList<string> Citations => ["Rousseau 2006"];

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, stacks.FirstPath(run));
        OrientationPlan? plan = orientation.HasNothing(run) ? null : orientation.Read(run);
        FetalStack[] inputs = stacks.Read(run);
        FetalDiffusion.Inputs? dwi = diffusion.Read(run);
        if (plan is null)
        {
            run.Warn("the brain is not turned upright, for want of a template; run 'gyrus atlas install fetal', or give --template or --landmarks.");
        }

        var steps = new FetalRun(run, folder, stacks.FirstPath(run));
        ReconstructionResult result = steps.Reconstruct(inputs, stacks.Settings(run), folder.ImagePath("recon"));
        UprightBrain? brain = plan is null ? null : steps.Orient(result, plan, hasBrainMask: inputs.Any(stack => stack.Mask is not null));
        folder.WriteMeasures(RunMeasures.Of(result, brain));
        if (dwi is not null)
        {
            diffusion.Run(
                run, dwi, folder.Under("dwi-"), steps.Report, result.Mask, brain is null ? (result.Volume, result.Mask) : (brain.Image, brain.Mask));
        }

        steps.SaveReport();
    }
}
