using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Cli.Commands.Files;

internal sealed class ReorientCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("input", "A 3D or 4D image.");
    private readonly Option<string> axes = new("--axes")
    {
        Description = "The order to store: for each index, the direction in which it grows.",
        HelpName = "letters",
        DefaultValueFactory = _ => "RAS",
    };

    private readonly Option<string?> actual = new("--actual-axes")
    {
        Description = "For a wrong header: the directions in which the input's indices really grow.",
        HelpName = "letters",
    };

    private readonly Option<double> scale = Declare.Number(
        "--scale", "For a wrong header: the factor that gives true lengths, such as 0.1.", 1.0, 0.000001, 1000000);
    private readonly Option<HeaderForm> trust = Declare.Choice(
        "--trust", "For a NIfTI header whose two matrices disagree: the right one, which then replaces the other.", HeaderForm.Sform);
    private readonly FileOutput output = new("The reoriented image.");

    public ReorientCommand()
        : base("reorient", "Store an image in another axis order, and mend a header's axes or scale.") =>
        Takes(input, axes, actual, scale, trust, output);

    public override string Example => "gyrus image reorient orig.mgz --axes RAS -o t1w.nii.gz";

    public override string Writes => $"The same voxels, without interpolation. {ImageCopying.Companions}";

    public override void Execute(Invocation run) => ImageCopying.Run(run, run.Get(input), output, copy =>
    {
        Grid stored = copy.Grid;
        if (run.Get(actual) is null && run.Get(scale) == 1 && !run.WasGiven(trust))
        {
            return copy with { Grid = stored.Reoriented(run.Get(axes)) };
        }

        Grid placed = run.Get(trust) == HeaderForm.Sform ? stored : ByQform(stored);
        Grid truth = placed.Corrected(run.Get(actual) ?? AxisCodes.Of(placed), run.Get(scale)), wanted = truth.Reoriented(run.Get(axes));
        Affine toStored = truth.WorldToVoxel * wanted.VoxelToWorld;
        return copy with { Grid = stored.Derive(wanted.SizeX, wanted.SizeY, wanted.SizeZ, toStored), Placement = wanted };
    });

    private static Grid ByQform(Grid stored) => stored.Forms is { QformCode: > 0 } forms
        ? new Grid(stored.SizeX, stored.SizeY, stored.SizeZ, forms.Qform)
        : throw new InputException("this image has no qform to trust.");
}
