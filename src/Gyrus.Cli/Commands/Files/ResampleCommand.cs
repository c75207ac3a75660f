using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Files;

internal sealed class ResampleCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("input", "A 3D or 4D image.");
    private readonly Option<string?> size =
        new("--voxel-size") { Description = "Millimetres: one size, or three as in 0.5x0.5x2.", HelpName = "mm" };
    private readonly Option<InputPath?> like = Declare.OptionalInput("--like", "An image whose grid to take instead.");
    private readonly Option<Interpolation> interpolation = Declare.Choice(
        "--interpolation", "Unless this is given, an image that looks like several labels gets 'label'.", Interpolation.Linear);
    private readonly FileOutput output = new("The resampled image.");

    public ResampleCommand()
        : base("resample", "Change an image's voxel size, or put it on another image's grid.") => Takes(input, size, like, interpolation, output);

    public override string Example => "gyrus image resample t1w.nii.gz --voxel-size 0.5 --interpolation cubic -o fine.nii.gz";

    public override string Writes => $"Floats, or integers for labels. {ImageCopying.Companions}";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), output.OpenImage(run));
        Interpolation method = run.Get(interpolation);
        ValueKind values = run.WasGiven(interpolation) && method is Interpolation.Linear or Interpolation.Cubic
            ? ValueKind.Unknown
            : ValueKind.Of(source);
        if (!run.WasGiven(interpolation) && values is { AreLabels: true, Patches.AreSeveral: true })
        {
            method = Interpolation.Label;
            run.Warn($"{source} looks like labels, so it gets --interpolation label; give --interpolation to choose another.");
        }

        using ImageSource image = ImageCopying.Open(run, source);
        var copy = new ImageCopy(image);
        ImageHeader header = copy.Header with { Grid = TargetGrid(run, image.Header.Grid), Acquisition = null };
        Overlap.Require(image.Header.Grid, header.Grid, "the input");
        ImageFormats.FilesWritten(target, header).ToList().ForEach(path => output.Claim(run, path));
        bool averages = method is Interpolation.Linear or Interpolation.Cubic;
        run.Warn(copy.Warnings);
        run.Warn(
            averages && ImageFormats.Companion(source, ".tsv") is not null ? ["this looks like labels, which need --interpolation label."] : []);
        Action? copyTable = averages ? null : ImageCopying.ClaimLabelTable(source, target, path => output.Claim(run, path));
        Write(target, header, image, method, values, run.Cancellation);
        copyTable?.Invoke();
    }

    private static void Write(
        string target, ImageHeader header, ImageSource image, Interpolation method, ValueKind values, CancellationToken cancellation)
    {
        if (method == Interpolation.Nearest && header.Type == VoxelType.Float64)
        {
            ImageFormats.Write(target, header, image.Volumes<double>(cancellation).Select(
                volume => Resampler.PullDiscrete(volume, Transform.Identity, header.Grid, method, 0)));
            return;
        }

        if (method != Interpolation.Label && (method != Interpolation.Nearest || header.Type == VoxelType.Float32))
        {
            IEnumerable<Volume<float>> volumes = image.Volumes<float>(cancellation).Select(
                volume => Rescaling.Resample(volume, header.Grid, method));
            ImageFormats.Write(target, header with { Type = VoxelType.Float32 }, volumes);
            return;
        }

        IEnumerable<Volume<int>> labels = image.Volumes<int>(cancellation)
            .Select(volume => values.AreLabels ? LabelChecks.Examined(volume, image.Path, image.Header) : volume)
            .Select(volume => Resampler.ResampleLabels(volume, Transform.Identity, header.Grid, method));
        if (header.Frames == 1)
        {
            ImageFile.WriteLabels(target, labels.First());
        }
        else
        {
            ImageFormats.Write(target, header with { Type = VoxelType.Int32 }, labels);
        }
    }

    private Grid TargetGrid(Invocation run, Grid source) => (run.Get(size), run.Get(like)) switch
    {
        ({ } text, null) => Rescaling.WithVoxelSize(source, ParseSize(text)),
        (null, { } other) => ImageFile.ReadGrid(other),
        _ => throw new InputException("--voxel-size, --like", "give exactly one of these."),
    };

    private static Vector3D ParseSize(string text) => Array.ConvertAll(text.Split('x'), part => NumberText.Finite(part, "--voxel-size")) switch
    {
        [var all] => new Vector3D(all, all, all),
        [var x, var y, var z] => new Vector3D(x, y, z),
        _ => throw new InputException("--voxel-size", "give one size, or three as in 0.5x0.5x2."),
    };
}
