using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports.Surfaces;
using Gyrus.Surfaces;
using Gyrus.Surfaces.Alignment;

namespace Gyrus.Cli.Commands.Surfaces;

internal sealed class SurfaceRegisterCommand : GyrusCommand
{
    private const string Kinds = "a level set, probability or mask";
    private readonly Option<InputPath> fixedInner = Declare.Input("--fixed-inner", $"The white surface of the hemisphere that stays: {Kinds}.");
    private readonly Option<InputPath> fixedOuter = Declare.Input("--fixed-outer", "Its pial surface.");
    private readonly Option<InputPath> movingInner = Declare.Input("--moving-inner", "The white surface of the hemisphere to move.");
    private readonly Option<InputPath> movingOuter = Declare.Input("--moving-outer", "Its pial surface.");
    private readonly Option<InputPath?> fixedContrast =
        Declare.OptionalInput("--fixed-contrast", "An image that tells cortical areas apart, such as a T1 map.");

    private readonly Option<InputPath?> movingContrast = Declare.OptionalInput("--moving-contrast", "The same kind of image of the moving brain.");
    private readonly Option<double> weight =
        Declare.Number("--contrast-weight", "How much the contrast counts.", new SurfaceRegistrationOptions().ContrastWeight, 0, 100);

    private readonly Option<OrientationSearch> search = Declare.Choice("--search", "Which starting poses to try.", OrientationSearch.Tilts);
    private readonly Option<InputPath?> labelsPath = Declare.OptionalInput("--labels", "Labels of the moving brain, to carry along.");
    private readonly FolderOutput output = new();

    public SurfaceRegisterCommand()
        : base("register", "Align one cortical hemisphere to another by its folds and, optionally, an intracortical contrast.") =>
        Takes(fixedInner, fixedOuter, movingInner, movingOuter, fixedContrast, movingContrast, weight, search, labelsPath, output);

    public override string Example => "gyrus surface register --fixed-inner a_white.nii.gz --fixed-outer a_pial.nii.gz "
        + "--moving-inner b_white.nii.gz --moving-outer b_pial.nii.gz --labels b_aparc.nii.gz --name b -o results";

    public override string Writes =>
        "warp (the whole transform), inverse-warp, affine.tfm and overlay.png; warped-labels and warped (the contrast) if given.";

    public override IReadOnlyList<string> Citations => ["Tardif 2015"];

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, run.Get(movingInner));
        run.Progress.Report("Reading");
        (CortexBoundaries fixedCortex, CortexBoundaries moving) =
            (ReadCortex(run, fixedInner, fixedOuter), ReadCortex(run, movingInner, movingOuter));
        Volume<int>? labels = run.Get(labelsPath) is { } path ? ImageFile.ReadLabels(path) : null;
        Overlap.Require(labels, moving.Inner.Grid, "the label image");
        IReadOnlyList<Label> names = labels is null ? []
            : LabelFile.Beside(run.Get(labelsPath)!) ?? InputFile.Guard<Label[]>(run.Get(labelsPath)!, () => [.. LabelOverlap.Unnamed(labels)]);
        SurfaceRegistrationOptions options = ReadOptions(run);
        RegistrationResult result = InputFile.Guard($"{run.Get(fixedInner)}, {run.Get(movingInner)}", () =>
            SurfaceRegistration.Register(fixedCortex, moving, options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);

        run.Progress.Report("Writing");
        Grid grid = fixedCortex.Inner.Grid;
        TransformFile.Write(folder.PathOf("affine.tfm"), new AffineTransform(result.Affine));
        TransformFile.Write(folder.ImagePath("warp"), result.Forward, fixedCortex.Surroundings());
        TransformFile.Write(folder.ImagePath("inverse-warp"), result.Inverse, moving.Surroundings());
        if (labels is not null)
        {
            folder.WriteLabels("warped-labels", Resampler.ResampleLabels(labels, result.Forward, grid), names);
        }

        if (options.MovingContrast is { } contrast)
        {
            folder.Write("warped", Resampler.Resample(contrast, result.Forward, grid));
        }

        SurfaceFigures.Alignment(fixedCortex, moving, result.Forward).Save(folder.PathOf("overlay.png"));
    }

    private static CortexBoundaries ReadCortex(Invocation run, Option<InputPath> inner, Option<InputPath> outer) => InputFile.Guard(
        $"{run.Get(inner)}, {run.Get(outer)}", () =>
            CortexBoundaries.FromImages(ImageFile.Read(run.Get(inner)), ImageFile.Read(run.Get(outer)), run.Cancellation));

    private SurfaceRegistrationOptions ReadOptions(Invocation run) => new()
    {
        FixedContrast = run.Get(fixedContrast) is { } first ? ImageFile.Read(first) : null,
        MovingContrast = run.Get(movingContrast) is { } second ? ImageFile.Read(second) : null,
        ContrastWeight = run.Get(weight),
        Search = run.Get(search),
    };
}
