using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Commands.Mouse;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Mouse;
using Gyrus.Rodent;
using Gyrus.Rodent.Simulation;

namespace Gyrus.Cli.Commands.Demos;

internal sealed class MouseDemoCommand : GyrusCommand
{
    private const int Streamlines = 100_000;

    private readonly Option<bool> allen = Declare.Flag("--allen", "Make the mouse from the installed Allen atlas instead of the built-in phantom.");
    private readonly Option<bool> healthy = Declare.Flag("--healthy", "Give it no stroke.");
    private readonly Option<double> coarseness = Declare.Number("--coarseness", "How much wider the pixels are than AIDAmri's.", 1.0, 1, 3);
    private readonly Option<bool> scansOnly = Declare.Flag("--scans-only", "Stop after the simulation.");
    private readonly Option<int> seed = Declare.Seed();
    private readonly FolderOutput output = new("gyrus-demo");

    public MouseDemoCommand()
        : base("mouse", "Scan a simulated mouse with a stroke, planted fibres and networks, then run the mouse pipeline on it.") =>
        Takes(allen, healthy, coarseness, scansOnly, seed, output);

    public override string Example => "gyrus demo mouse";

    public override string Writes => "The scans after scan-, what was planted after truth-, and the files of 'mouse run'.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, "mouse");
        run.Progress.Report("Simulating scans");
        MouseAtlas atlas = run.Get(allen) ? MouseAtlas.Installed() : MousePhantom.Atlas;
        var mouse = new SimulatedMouse(atlas, hasStroke: !run.Get(healthy), run.Get(seed));
        (MouseSession session, string? lesion) =
            SimulatedSessionFiles.Write(folder, mouse, new SessionSimulation(mouse, run.Get(seed), run.Get(coarseness)));
        if (!run.Get(scansOnly))
        {
            var defaults = new MousePipelineOptions();
            new MouseRun(run, folder, () => atlas)
            {
                Anatomy = (run.AllExcept(), () => new MouseOptions { Lesion = lesion is null ? null : ImageFile.ReadMask(lesion) }),
                Options = defaults with { Tracking = defaults.Tracking with { Count = Streamlines } },
            }.Execute(session, "A simulated mouse, made from the atlas that is fitted to it");
        }
    }
}
