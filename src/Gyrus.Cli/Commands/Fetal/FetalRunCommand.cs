using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Reports;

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

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, stacks.FirstPath(run));
        bool orients = !orientation.HasNothing(run);

        // All inputs are read by the first step that has to be done, so that a fault in any of them shows before long work.
        // The stacks come first, as their headers tell whether there is memory for any of it.
        var inputs = new Lazy<(FetalStack[] Stacks, OrientationPlan? Plan, FetalDiffusion.Inputs? Dwi)>(
            () => (stacks.Read(run, diffusion.ScanPath(run)), orients ? orientation.Read(run) : null, diffusion.Read(run)));
        if (!orients)
        {
            run.Warn("the brain is not turned upright, for want of a template; run 'gyrus atlas install fetal', or give --template or --landmarks.");
        }

        bool hasDwi = diffusion.ScanPath(run) is not null;
        var steps = new FetalRun(run, folder, Path.GetFileName(stacks.FirstPath(run)));
        Step<FetalRun.Reconstructed> brain = steps.Reconstruct(
            [run.AllExcept(orientation, diffusion), stacks.Names(run)], () => inputs.Value.Stacks, stacks.Settings(run), folder.ImagePath("recon"));
        RecordedInput? editedMask = folder.Edited("mask");
        Volume<byte> Mask() => editedMask?.ReadMask(brain.Value.Volume.Grid) ?? brain.Value.Mask;
        Step<FetalRun.Upright>? upright = orients ? steps.Orient(orientation, () => inputs.Value.Plan!, brain, editedMask) : null;
        RecordedInput? editedLabels = orients ? folder.Edited("standard-labels") : null;
        Measure(run, folder, brain, upright, editedMask, editedLabels);

        RecordedInput? editedUpright = orients && hasDwi ? folder.Edited("standard-mask") : null;
        (Volume<float>, Volume<byte>?) Anatomy() =>
            upright?.Value is { } turned ? (turned.Image, editedUpright?.ReadMask(turned.Image.Grid) ?? turned.Mask) : (brain.Value.Volume, Mask());
        Step<HtmlReport>? tracts = hasDwi
            ? diffusion.Run(
                run, () => inputs.Value.Dwi!, folder.Under("dwi-"),
                ([brain, editedMask], Mask), ([brain, editedMask, upright, editedUpright], Anatomy))
            : null;
        steps.Report(
            [brain, upright, tracts, editedMask, editedLabels],
            () => [brain.Value.Part, upright?.Value.Part, FetalRun.Edits(brain.Value, upright?.Value, editedMask, editedLabels), tracts?.Value]);
    }

    private static void Measure(
        Invocation run, OutputFolder folder, Step<FetalRun.Reconstructed> brain, Step<FetalRun.Upright>? upright,
        RecordedInput? editedMask, RecordedInput? editedLabels)
    {
        run.Steps.Run("measure", [brain, upright, editedMask, editedLabels], () => folder.WriteMeasures(
        [
            .. brain.Value.Measures,
            .. RunMeasures.Of(
                editedMask?.ReadMask(brain.Value.Volume.Grid) ?? brain.Value.Mask, upright?.Value.Fit ?? double.NaN,
                editedLabels is null ? upright?.Value.Labels : ImageFile.ReadLabels(editedLabels.Path), upright?.Value.LabelNames ?? []),
        ]));
    }
}
