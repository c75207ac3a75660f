using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Registration.InPlane;

namespace Gyrus.Cli.Commands.Diffusion;

internal sealed class InPlaneMotionCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("series", "Any 4D series, such as fMRI.");
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "The tissue to follow, on any grid; by default everything.", "-m");
    private readonly SliceAxisOption sliceAxis = new();
    private readonly FolderOutput output = new();

    public InPlaneMotionCommand()
        : base("slice-motion", "Correct each slice of a series for shifts and turns within its plane.") => Takes(input, mask, sliceAxis, output);

    public override string Example => "gyrus slice-motion rest.nii.gz -o out";

    public override string Writes => "corrected, motion.tsv (shifts and turn of each slice) and transforms/ (ITK, a file a volume).";

    public override void Execute(Invocation run)
    {
        string path = run.Get(input);
        OutputFolder folder = output.Open(run, path);
        Volume<byte>? tissue = run.Get(mask) is { } maskPath ? ImageFile.ReadMask(maskPath) : null;
        var options = new InPlaneMotionOptions { Mask = tissue, SliceAxis = sliceAxis.Get(run, path) };
        Series<float> series = ImageFile.ReadSeries(path);
        InPlaneMotionResult result = InputFile.Guard(path, () => InPlaneMotion.Correct(series, options, run.Progress, run.Cancellation));
        folder.Write("corrected", result.Corrected);
        folder.WritePoses("transforms", result.Poses);
        folder.WriteShifts(result.Shifts);
    }
}
