using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Commands.Cortex;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports.Cortex;
using Gyrus.Rodent;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class MouseStripCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("image", "A T2w, T1w or EPI scan; of a series, the first volume is used.");
    private readonly MouseAnatomyOptions anatomy = new(takesMask: false);
    private readonly MouseAtlasOptions atlas = new();
    private readonly FolderOutput output = new();

    public MouseStripCommand()
        : base("strip", "Make a brain mask from a scan of a mouse's head.") => Takes(input, anatomy, atlas, output);

    public override string Example => "gyrus mouse strip t2w.nii.gz -o results";

    public override string Writes => "strip-mask, the masked and bias-corrected strip-brain, and the picture strip.png.";

    public override void Execute(Invocation run)
    {
        string path = run.Get(input);
        OutputFolder folder = output.Open(run, path);
        (MouseAtlas labels, MouseOptions options) = (atlas.Read(run), anatomy.Read(run));
        Volume<float> scan = ImageFile.ReadSeries(path).Frames[0];
        MouseStripResult brain = Blame.On(
            path, () => CortexRun.ShowingMisfit(folder, () => MouseBrain.Strip(scan, labels, options, run.Progress, run.Cancellation)));
        run.Warn(brain.Warnings);
        run.Progress.Report("Writing results");
        MouseAnatomyFiles.Write(folder, brain);
        CortexReport.MaskPicture(brain.Corrected, brain.Mask).Save(folder.PathOf("strip.png"));
        run.Output.WriteLine(FormattableString.Invariant(
            $"Brain {brain.Mask.CountInside() * brain.Mask.Grid.VoxelVolume:F0} mm3; axes {brain.Header.ActualAxes}; fit score {brain.FitScore:F2}")
            + (brain.WasStripped ? "; the scan was stripped already" : ""));
    }
}
