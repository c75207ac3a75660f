using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports;
using Gyrus.Reports.Functional;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class FmriRunCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly RegionInput regions = new(required: false);
    private readonly Option<InputPath?> mask =
        Declare.OptionalInput("--mask", "The brain, on any grid: motion is measured on it, and smoothing stays within it.", "-m");

    private readonly PhysioOptions physio = new(required: false);
    private readonly Option<int> discard = Declare.Number("--discard", "Stored volumes to drop from the start.", 0, 0, 10_000);
    private readonly Option<bool> keepUnsteady = Declare.Flag("--keep-unsteady", "Drop no further volumes that precede the steady state.");
    private readonly Option<bool> noMotion = Declare.Flag("--no-motion", "Neither correct motion nor regress it out.");
    private readonly Option<bool> sliceTiming = Declare.Flag("--slice-timing", "Interpolate all slices to the middle of their volume.");
    private readonly RegressionSettings regression = new();
    private readonly Option<double> fwhm = SmoothCommand.FwhmOption();
    private readonly Option<double?> shrinkage = ConnectivityCommand.ShrinkageOption();
    private readonly FolderOutput output = new();

    public FmriRunCommand()
        : base("run", "Clean a resting-state scan, and correlate its regions: all steps in one.") => Takes(
            bold.Series, regions, mask, physio, bold.Repetition, bold.Order, bold.Axis, discard, keepUnsteady, noMotion, sliceTiming, regression,
            fwhm, shrinkage, output);

    public override string Example => "gyrus fmri run rest.nii.gz --labels atlas.nii.gz --mask brain.nii.gz --physio rest.I32 -o out";

    public override string Writes =>
        "cleaned, mean, tsnr, regressors.tsv, breaths.tsv and report.html; with --labels, the tables of fmri timeseries and fmri connectivity.";

    public override IReadOnlyList<string> Citations => ["Pallast 2019", "Lindquist 2019", "Ledoit 2004"];

    public override void Execute(Invocation run)
    {
        string path = bold.Path(run);
        OutputFolder folder = output.Open(run, path);
        Func<Series<float>, RegionalSeries>? average = regions.Read(run);
        (Series<float> series, ScanTiming timing) = bold.ReadUnjudged(run);
        var options = new CleaningOptions
        {
            Timing = timing,
            Mask = run.Get(mask) is { } brain ? ImageFile.ReadMask(brain) : null,
            DiscardVolumes = run.Get(discard),
            KeepUnsteadyVolumes = run.Get(keepUnsteady),
            CorrectMotion = !run.Get(noMotion),
            CorrectSliceTiming = run.Get(sliceTiming),
            Breathing = physio.Analyse(run, path, series, timing),
            Regression = regression.Get(run),
            SmoothingFwhm = run.Get(fwhm),
        };
        CleaningResult cleaning = Blame.On(path, () => RestingState.Clean(series, options, run.Progress, run.Cancellation));
        run.Warn(cleaning.Warnings);
        ConnectivityResult? matrices = average is null ? null : ConnectivityCommand.Estimate(run, path, average(cleaning.Cleaned), shrinkage);

        run.Progress.Report("Writing");
        folder.WriteCleaning(cleaning);
        HtmlReport report = new HtmlReport("Resting-state fMRI", Path.GetFileName(path)).Warnings(run.Log.Warnings).Cleaning(cleaning);
        if (matrices is not null)
        {
            folder.WriteConnectivity(matrices);
            report.Connectivity(matrices);
        }

        report.Steps(run.Log).Save(folder.PathOf("report.html"));
    }
}
