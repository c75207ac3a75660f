using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Commands.Cortex;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Pipelines;
using Gyrus.Rodent;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class MouseRunCommand : GyrusCommand
{
    private readonly Option<InputPath> t2w = Declare.Input("--t2w", "The T2-weighted scan.");
    private readonly MouseAnatomyOptions anatomy = new();
    private readonly MouseAtlasOptions atlas = new();
    private readonly MouseRegionOptions regions = new();
    private readonly FolderOutput output = new();

    public MouseRunCommand()
        : base("run", "Label a mouse's brain with the Allen atlas.") => Takes(t2w, anatomy, atlas, regions, output);

    public override string Example => "gyrus mouse run --t2w t2w.nii.gz -o results";

    public override void Execute(Invocation run)
    {
        string path = run.Get(t2w);
        OutputFolder folder = output.Open(run, path);
        (MouseAtlas labels, MouseOptions options) = (atlas.Read(run), anatomy.Read(run));
        IReadOnlyList<RegionSet> sets = regions.Read(run, labels);
        MouseLabelResult result = Blame.On(
            path, () => CortexRun.ShowingMisfit(folder, () => MouseBrain.Label(ImageFile.Read(path), labels, options, run.Progress, run.Cancellation)));
        run.Warn(result.Warnings);
        run.Progress.Report("Writing results");
        MouseAnatomyFiles.Write(folder, result);
        foreach (RegionSet set in sets)
        {
            MouseAnatomyFiles.Write(folder, result, set);
        }
    }
}
