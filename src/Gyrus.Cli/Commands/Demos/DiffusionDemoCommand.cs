using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion.Simulation;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Demos;

internal sealed class DiffusionDemoCommand : GyrusCommand
{
    private readonly Option<double> motion = Declare.Number("--motion", "Standard deviation of the slices' rotation in degrees.", 3.0, 0, 15);
    private readonly Option<double> resolution = Declare.Number("--resolution", "Voxel size in mm.", 2.5, 1, 5);
    private readonly Option<int> seed = Declare.Seed();
    private readonly FolderOutput output = new("gyrus-demo");

    public DiffusionDemoCommand()
        : base("dwi", "Simulate a diffusion scan of a moving phantom with five known bundles, to try the 'dwi' commands on.") =>
        Takes(motion, resolution, seed, output);

    public override string Example => "gyrus demo dwi";

    public override string Writes => "dwi and truth (the same without motion or noise), each with .bval and .bvec; mask; regions (the bundles' ends).";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, "bundles");
        run.Progress.Report("Simulating the scan");
        var scanner = new DiffusionSimulation(run.Get(resolution), run.Get(seed));
        folder.WriteScan("dwi", scanner.Scan(run.Get(motion), run.Cancellation));
        folder.WriteScan("truth", (scanner with { Noise = 0 }).Scan(0, run.Cancellation));
        folder.Write("mask", scanner.Mask);
        folder.WriteLabels("regions", scanner.Regions, BundlePhantom.RegionNames);
        run.Output.WriteLine($"The scan is {folder.ImagePath("dwi")}");
    }
}
