using System.CommandLine;
using Gyrus.Cli.Commands.Fetal;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Fetal.Simulation;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports;

namespace Gyrus.Cli.Commands.Demos;

internal sealed class FetalDemoCommand : GyrusCommand
{
    /// <summary>Head down and turned to one side, in radians.</summary>
    private static readonly Vector3D Lie = new(2.4, 0.9, -0.6);

    private readonly Option<int> count = Declare.Number("--stacks", "How many stacks to simulate.", 6, 1, 12);
    private readonly Option<double> motion = Declare.Number("--motion", "Standard deviation of the slices' rotation in degrees.", 3.0, 0, 15);

    private readonly Option<double> resolution = Declare.Number(
        "--resolution", "Voxel size of the phantom and the result in mm; the slices scale with it.", 0.8, 0.5, 2.5);

    private readonly Option<int> seed = Declare.Seed();
    private readonly FolderOutput output = new("gyrus-demo");

    public FetalDemoCommand()
        : base("fetal", "Scan a built-in phantom of a moving fetal brain, then reconstruct it and turn it upright.") =>
            Takes(count, motion, resolution, seed, output);

    public override string Example => "gyrus demo fetal";

    public override string Writes => "The phantom as truth, the simulated stack-N and stack-N_mask, and the files of 'fetal run'.";

    public override void Execute(Invocation run)
    {
        (OutputFolder folder, double voxel) = (output.Open(run, "phantom"), run.Get(resolution));
        run.Progress.Report("Simulating stacks");
        FetalTemplate truth = BrainPhantom.Draw(voxel);
        var scanner = new StackSimulation(truth) { SwayDegrees = run.Get(motion), Seed = run.Get(seed), Lie = Affine.Rotation(Lie) };
        FetalStack[] stacks = [.. scanner.Coarser(voxel / 0.8).Scan(run.Get(count)).Select(simulated => simulated.Stack)];
        folder.Write("truth", truth.Image);
        foreach ((int index, FetalStack stack) in stacks.Index())
        {
            folder.Write($"stack-{index + 1}", stack.Image);
            folder.Write($"stack-{index + 1}_mask", stack.Mask!);
        }

        var steps = new FetalRun(run, folder, "A simulated phantom, which is also its own template");
        Step<FetalRun.Reconstructed> brain =
            steps.Reconstruct(run.AllExcept(), () => stacks, new ReconstructionOptions { Resolution = voxel }, folder.ImagePath("recon"));
        Step<FetalRun.Upright> upright =
            steps.Orient(null, () => new OrientationPlan(null, [truth], PropagateLabels: true), brain, folder.Edited("mask"));
        double correlation = Comparison.Images(truth.Image, upright.Value.Image, truth.Mask).Correlation;
        steps.Report([upright], () => [brain.Value.Part, upright.Value.Part, new HtmlReport("").Fact("Correlation with the phantom", correlation)]);
        run.Output.WriteLine($"The upright volume correlates with the phantom at {correlation:F3}. See {folder.PathOf("report.html")}");
    }
}
