using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class SmoothCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly Option<double> fwhm = FwhmOption();
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "The brain, on any grid; the result is 0 outside it.", "-m");
    private readonly FolderOutput output = new();

    public SmoothCommand()
        : base("smooth", "Smooth each slice within its plane.") => Takes(bold.Series, fwhm, mask, bold.Axis, output);

    public override string Example => "gyrus fmri smooth out/rest_regressed.nii.gz --fwhm 0.3 -o out --name rest";

    public override string Writes => "smoothed with its .json.";

    public static Option<double> FwhmOption() => Declare.Number(
        "--fwhm", "The width of the in-plane smoothing in true mm; 0 for none.", new CleaningOptions().SmoothingFwhm, 0, InPlaneSmoothing.WidestFwhm);

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, bold.Path(run));
        (Series<float> series, ScanTiming timing) = bold.Read(run);
        Volume<byte>? brain = run.Get(mask) is { } path ? ImageFile.ReadMask(path) : null;
        Series<float> result =
            Blame.On(bold.Path(run), () => InPlaneSmoothing.Smooth(series, run.Get(fwhm), brain, timing.SliceAxis, run.Cancellation));
        BoldInput.Write(folder, "smoothed", result, timing);
    }
}
