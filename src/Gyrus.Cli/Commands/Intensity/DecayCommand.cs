using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Pipelines;
using Gyrus.Reports.Intensity;

namespace Gyrus.Cli.Commands.Intensity;

/// <summary>T2 and T2* share their fit, and differ in the names of their maps.</summary>
internal sealed class DecayCommand : GyrusCommand
{
    private readonly EchoInputs echoes = new();
    private readonly MaskOption mask = new("The voxels to fit; by default the object in the earliest echo.");
    private readonly Option<NoiseFloor> floor = Declare.Choice("--floor", "The model of the noise floor.", NoiseFloor.Rician);
    private readonly Option<double?> sigma = Declare.OptionalNumber(
        "--sigma", "The noise's standard deviation; by default it is estimated.", 0, 1e12);
    private readonly Option<int> skip = Declare.Number("--skip-echoes", "How many of the earliest echoes to leave out.", 0, 0, 100);
    private readonly FolderOutput output = new();

    public DecayCommand(bool isGradientEcho)
        : base(isGradientEcho ? "t2star" : "t2", isGradientEcho ? "Map T2* from gradient echoes." : "Map T2 from spin echoes.") =>
        Takes(echoes.Files, echoes.Times, mask, floor, sigma, skip, output);

    public override string Example => $"gyrus relax {Name} echoes.nii.gz --echo-times 10,20,30,40 -o maps";

    public override string Writes => $"{Name}map in ms with its picture, r{Name[1..]}map in 1/s, {Name}-s0 and {Name}-residual.";

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        string first = run.Get(echoes.Files)[0];
        OutputFolder folder = output.Open(run, first);
        IReadOnlyList<double> times = echoes.ReadTimes(run);
        Series<float> series = echoes.ReadImages(run);
        var options =
            new DecayOptions { Mask = mask.Read(run, series.Grid), Floor = run.Get(floor), Sigma = run.Get(sigma), SkippedEchoes = run.Get(skip) };
        DecayResult result = Blame.On(first, () => EchoDecay.Fit(series, times, options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);
        run.Progress.Report("Writing");
        folder.Write($"{Name}map", result.Time);
        folder.Write($"r{Name[1..]}map", result.Rate);
        folder.Write($"{Name}-s0", result.Amplitude);
        folder.Write($"{Name}-residual", result.Residual);
        IntensityReports.Map(series.Frames[0], result.Time, "ms").Save(folder.PathOf($"{Name}map.png"));
    }
}
