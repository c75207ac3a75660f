using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cli.Commands.Surfaces;

internal sealed class SurfacePaintCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("data", "Values, a time series or labels at the vertices.");
    private readonly Option<InputPath> surface = Declare.Input("--surface", "The mesh that the data belongs to.");
    private readonly Option<InputPath?> outer =
        Declare.OptionalInput("--outer", "A second mesh with the same vertices; fill the voxels between the two.");

    private readonly Option<double?> distance =
        Declare.OptionalNumber(
            "--distance", "Without --outer, fill this many mm on each side; by default the voxels that the surface touches.", 1e-6, 1e3);

    private readonly Option<InputPath> reference = Declare.Input("--like", "An image whose grid the result takes.");
    private readonly FileOutput output = new("The image to write.");

    public SurfacePaintCommand()
        : base("paint", "Map data at the vertices of a surface into a volume.") => Takes(input, surface, outer, distance, reference, output);

    public override string Example => "gyrus surface paint lh.thickness --surface lh.white --outer lh.pial --like orig.mgz -o thickness.nii.gz";

    public override string Writes => "A volume for each map, 0 away from the surface; or a label image with its .tsv table.";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), output.OpenImage(run));
        SurfaceContent data = SurfaceFiles.Read(source);
        Grid grid = ImageFile.ReadGrid(run.Get(reference));
        VoxelProjection projection = InputFile.Guard($"{run.Get(surface)} {run.Get(outer)}".Trim(), () => Project(run, grid, data.VertexCounts[0]));
        if (data is { Maps: [], Labels: [var labels, ..] })
        {
            string table = output.Claim(run, ImageFormats.WithEnding(target, ".tsv"));
            ImageFile.WriteLabels(target, projection.Paint(labels.Ids));
            LabelFile.Write(table, labels.CompleteTable());
            return;
        }

        IReadOnlyList<VertexMap> maps = data.Maps.Count > 0
            ? data.Maps
            : throw new InputException(source, "the file holds no values at its vertices.");
        var header = new ImageHeader(grid, VoxelType.Float32) { Frames = maps.Count, FrameSeconds = data.Metadata.FrameSeconds };
        ImageFormats.Write(target, header, maps.Select(map => projection.Paint(map.Values)));
    }

    private VoxelProjection Project(Invocation run, Grid grid, int values)
    {
        var surfaces = new SurfacesOfImage(run.Get(reference));
        Mesh mesh = surfaces.Read(run.Get(surface));
        mesh.RequireValues(values);
        VoxelProjection projection = (run.Get(outer), run.Get(distance)) switch
        {
            (null, var reach) => VoxelProjection.Near(mesh, grid, reach ?? grid.Spacing.Length / 2, run.Cancellation),
            ({ } pial, null) => VoxelProjection.Between(mesh, surfaces.Read(pial), grid, run.Cancellation),
            _ => throw new InputException("--distance", "this cannot be combined with --outer."),
        };
        return projection.VoxelCount > 0
            ? projection
            : throw new InputException(
                "no voxel of the grid is reached; the image may be in another space, or the inner and outer surfaces swapped.");
    }
}
