using System.CommandLine;
using Gyrus.Cli.Commands.Laminar;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cli.Commands.Surfaces;

internal sealed class SurfaceLevelSetCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("surface", "A watertight mesh.");
    private readonly Option<InputPath?> reference =
        Declare.OptionalInput("--like", "An image whose grid the level set takes; by default a box around the mesh.");

    private readonly Option<double?> resolution = Declare.OptionalNumber("--resolution", "Voxel size in mm; by default that of --like.", 1e-4, 1e3);
    private readonly Option<double?> band = LevelSetCommand.BandOption();
    private readonly Option<bool> fuse = Declare.Flag("--fuse-banks", "Write the plain signed distance, in which gaps narrower than a voxel close.");
    private readonly FileOutput output = new("The level set to write.");

    public SurfaceLevelSetCommand()
        : base("levelset", "Turn a watertight mesh into the signed distance from it.") => Takes(input, reference, resolution, band, fuse, output);

    public override string Example => "gyrus surface levelset lh.pial --like orig.mgz --resolution 0.5 -o pial.nii.gz";

    public override string Writes => "The distance in mm, negative inside.";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), output.OpenImage(run));
        Mesh mesh = run.Get(reference) is { } image ? new SurfacesOfImage(image).Read(source) : MeshFile.Read(source);
        Grid grid = (run.Get(reference), run.Get(resolution)) switch
        {
            ({ } like, null) => ImageFile.ReadGrid(like),
            ({ } like, { } spacing) => ImageFile.ReadGrid(like).WithSpacing(spacing),
            (null, { } spacing) => MeshLevelSet.GridAround([mesh], spacing),
            _ => throw new InputException("give the grid with --like, --resolution or both."),
        };
        var options = new MeshLevelSetOptions { Band = run.Get(band) ?? double.PositiveInfinity, OpenSulci = !run.Get(fuse) };
        run.Progress.Report("Measuring distances");
        ImageFile.Write(target, InputFile.Guard(source, () => MeshLevelSet.From(mesh, grid, options, run.Cancellation)));
    }
}
