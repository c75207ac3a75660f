using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports.Registration;

namespace Gyrus.Cli.Commands.Registration;

internal sealed class RegisterCommand : GyrusCommand
{
    private readonly Option<InputPath> fixedPath = Declare.Input("--fixed", "The image that stays, and gives the results their grid.");
    private readonly Option<InputPath> movingPath = Declare.Input("--moving", "The image to move.");
    private readonly Option<InputPath?> labelsPath = Declare.OptionalInput("--labels", "Labels of the moving image, to carry along.");
    private readonly Option<InputPath?> fixedMask = Declare.OptionalInput("--fixed-mask", "The only part of the fixed image that counts.");
    private readonly Option<InputPath?> movingMask = Declare.OptionalInput("--moving-mask", "The only part of the moving image that counts.");
    private readonly Option<InputPath?> fixedLesion = Declare.OptionalInput(
        "--fixed-exclude", "A part of the fixed image to ignore, such as a lesion.");
    private readonly Option<InputPath?> movingLesion = Declare.OptionalInput("--moving-exclude", "A part of the moving image to ignore.");
    private readonly Option<InputPath?> initial = Declare.OptionalInput("--initial", "A transform to start from, instead of searching.");
    private readonly Option<bool> skipLinear = Declare.Flag(
        "--skip-linear", "Take the initial or the headers' alignment as it is, and only deform.");
    private readonly Option<double?> resolution = Declare.OptionalNumber(
        "--resolution", "Finest working voxel size in mm; by default the fixed image's.", 0.001, 100);
    private readonly Option<bool> jacobian = Declare.Flag("--jacobian", "Also write the local change of volume.");
    private readonly MatchingOptions matching = new();
    private readonly FolderOutput output = new();

    public RegisterCommand()
        : base("register", "Align one image to another: rigidly, affinely, or with an invertible deformation.") => Takes(
            fixedPath, movingPath, labelsPath, fixedMask, movingMask, fixedLesion, movingLesion,
            initial, skipLinear, matching, resolution, jacobian, output);

    public override string Example => "gyrus register --fixed subject.nii.gz --moving atlas.nii.gz --labels atlas_dseg.nii.gz -o results";

    public override string Writes =>
        "NAME_warped, warped-labels, affine.tfm, overlay.png and fit.tsv; for a deformation also warp (the whole transform) and inverse-warp.";

    public override IReadOnlyList<string> Citations => ["Cachier and Pennec 2000", "Hermosillo 2002", "Avants 2008"];

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, run.Get(movingPath));
        MemoryLimit.Current.Require(
            MemoryEstimate.Registration(ImageFile.ReadGrid(run.Get(fixedPath)), ImageFile.ReadGrid(run.Get(movingPath))), MemoryLimit.UncertainShare);
        run.Progress.Report("Reading");
        Volume<float>[] images = Parallelism.Map(2, side => ImageFile.Read(run.Get(side == 0 ? fixedPath : movingPath)));
        (Volume<float> fixedImage, Volume<float> moving, RegistrationOptions options) = (images[0], images[1], ReadOptions(run));
        Volume<int>? labels = run.Get(labelsPath) is { } path ? ImageFile.ReadLabels(path) : null;
        Overlap.Require(labels, moving.Grid, "the label image");
        IReadOnlyList<Label>? names = labels is null ? null
            : LabelFile.Beside(run.Get(labelsPath)!) ?? InputFile.Guard<Label[]>(run.Get(labelsPath)!, () => [.. LabelOverlap.Unnamed(labels)]);
        RegistrationResult result = InputFile.Guard(
            $"{run.Get(fixedPath)}, {run.Get(movingPath)}", () =>
                ImageRegistration.Register(fixedImage, moving, options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);

        run.Progress.Report("Writing");
        Volume<float> warped = Resampler.Resample(moving, result.Forward, fixedImage.Grid);
        folder.Write("warped", warped);
        if (labels is not null)
        {
            folder.WriteLabels("warped-labels", Resampler.ResampleLabels(labels, result.Forward, fixedImage.Grid), names!);
        }

        WriteTransforms(run, folder, result, fixedImage.Grid, moving.Grid);
        AlignmentFigure.Render(fixedImage, moving, result, options.FixedMask).Save(folder.PathOf("overlay.png"));
        TableWriter.Write(
            folder.PathOf("fit.tsv"),
            ["score", "linear_score", "volume_ratio", "detail"],
            [[result.Score, result.LinearScore, result.Affine.Determinant, result.Detail]]);
        run.Output.WriteLine(FormattableString.Invariant($"Fit score: {result.Score:F3}"));
    }

    private RegistrationOptions ReadOptions(Invocation run)
    {
        Volume<byte>? Mask(Option<InputPath?> option) => run.Get(option) is { } path ? ImageFile.ReadMask(path) : null;
        return matching.Read(run) with
        {
            FixedMask = Mask(fixedMask),
            MovingMask = Mask(movingMask),
            FixedExclusion = Mask(fixedLesion),
            MovingExclusion = Mask(movingLesion),
            Initial = run.Get(initial) is { } start ? TransformFile.Read(start) : null,
            SkipLinear = run.Get(skipLinear),
            Resolution = run.Get(resolution),
        };
    }

    private void WriteTransforms(Invocation run, OutputFolder folder, RegistrationResult result, Grid fixedGrid, Grid movingGrid)
    {
        TransformFile.Write(folder.PathOf("affine.tfm"), new AffineTransform(result.Affine));
        if (result.Forward is not AffineTransform)
        {
            TransformFile.Write(folder.ImagePath("warp"), result.Forward, fixedGrid);
            TransformFile.Write(folder.ImagePath("inverse-warp"), result.Inverse, movingGrid);
        }

        if (run.Get(jacobian))
        {
            folder.Write("jacobian", DisplacementField.Sample(result.Forward, fixedGrid).JacobianDeterminant());
        }
    }
}
