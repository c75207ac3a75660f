using Gyrus.Cli.Hosting;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class SliceTimingCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly FolderOutput output = new();

    public SliceTimingCommand()
        : base("slice-timing", "Interpolate all slices to the middle of their volume. Regress breathing out first.") =>
            Takes(bold.Series, bold.Repetition, bold.Order, bold.Axis, output);

    public override string Example => "gyrus fmri slice-timing out/rest_regressed.nii.gz --slice-order interleaved -o out --name rest";

    public override string Writes => "retimed with its .json.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, bold.Path(run));
        (Series<float> series, ScanTiming timing) = bold.Read(run);
        Series<float> result = Blame.On(bold.Path(run), () => SliceTiming.Correct(series, timing, run.Progress, run.Cancellation));
        BoldInput.Write(folder, "retimed", result, SliceTiming.Corrected(timing, result));
    }
}
