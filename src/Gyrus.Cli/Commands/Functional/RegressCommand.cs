using Gyrus.Cli.Hosting;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class RegressCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly RegressionSettings regression = new();
    private readonly FolderOutput output = new();

    public RegressCommand()
        : base("regress", "High-pass filter a series, and remove drift and any regressors in the same fit.") =>
            Takes(bold.Series, regression, bold.Repetition, bold.Axis, output);

    public override string Example =>
        "gyrus fmri regress out/rest_corrected.nii.gz --regressors out/rest_motion.tsv --regressors out/rest_breathing.tsv -o out --name rest";

    public override string Writes => "regressed with its .json.";

    public override IReadOnlyList<string> Citations => ["Lindquist 2019"];

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, bold.Path(run));
        RegressionOptions options = regression.Get(run);
        (Series<float> series, ScanTiming timing) = bold.Read(run);
        Series<float> result = Blame.On(bold.Path(run), () => NuisanceRegression.Remove(series, options, timing, run.Progress, run.Cancellation));
        BoldInput.Write(folder, "regressed", result, timing);
    }
}
