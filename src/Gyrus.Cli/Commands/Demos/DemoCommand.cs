using Gyrus.Atlases;
using Gyrus.Cli.Commands.Cortex;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;
using Gyrus.Segmentation;

namespace Gyrus.Cli.Commands.Demos;

internal sealed class DemoCommand : GyrusCommand
{
    private readonly FolderOutput output = new("gyrus-demo");

    public DemoCommand()
        : base(
            "demo", "Run the cortex pipeline on the built-in Colin27 head. It is the atlas's own subject, so it shows the outputs, not the accuracy.")
    {
        Takes(output);

        // Without an action of its own, a command that has subcommands cannot be run by itself.
        SetAction(_ => { });
    }

    public override string Example => "gyrus demo";

    public override string Writes => "The files of 'cortex run'.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, "colin27");
        var steps = new CortexRun(run, folder, () => (HeadScan.FromT1Weighted(BrainAtlas.BuiltIn.Template), new CortexOptions()))
        {
            EditedMask = folder.Edited("strip-mask"),
            EditedSegmentation = folder.Edited("mgdm-seg"),
        };
        steps.Execute("Colin27, the atlas's own subject");
    }
}
