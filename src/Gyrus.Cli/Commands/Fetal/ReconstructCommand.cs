using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Fetal;

internal sealed class ReconstructCommand : GyrusCommand
{
    private readonly StackOptions stacks = new();
    private readonly FileOutput output = new("The reconstructed volume.");

    public ReconstructCommand()
        : base("reconstruct", "Make one sharp volume from thick-slice stacks of a moving brain.") => Takes(stacks, output);

    public override string Example =>
        "gyrus fetal reconstruct -i axial.nii.gz -i coronal.nii.gz -i sagittal.nii.gz -m axial_mask.nii.gz -o brain.nii.gz";

    public override string Writes =>
        "The volume, in the first stack's world frame. Beside it: mask, slices.tsv, stack-N_slices.tfm and report.html.";

    public override IReadOnlyList<string> Citations => ["Rousseau 2006"];

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        string path = output.OpenImage(run);
        var steps = new FetalRun(run, output.Beside(run), Path.GetFileName(path));
        Step<FetalRun.Reconstructed> brain = steps.Reconstruct(
            [run.AllExcept(), stacks.Names(run)], () => stacks.Read(run, dwi: null), stacks.Settings(run), path);
        steps.Report([brain], () => [brain.Value.Part]);
    }
}
