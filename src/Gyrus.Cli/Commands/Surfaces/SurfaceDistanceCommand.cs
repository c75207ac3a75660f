using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cli.Commands.Surfaces;

internal sealed class SurfaceDistanceCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("surface", "The mesh to measure on.");
    private readonly Option<int[]> vertices =
        new("--vertex") { Description = "A vertex to start from, counted from 0; may be repeated.", HelpName = "index" };

    private readonly Option<InputPath?> region =
        Declare.OptionalInput("--region", "Vertex data, labels or an image; start from the vertices where it rounds to 1 or more.");

    private readonly Option<int[]> labels =
        new("--label") { Description = "Start only from this id in --region; may be repeated.", HelpName = "id" };

    private readonly FileOutput output = new("The distances to write, such as distance.shape.gii.");

    public SurfaceDistanceCommand()
        : base("distance", "Measure the geodesic distance along a mesh from vertices or a region.") =>
            Takes(input, vertices, region, labels, output);

    public override string Example => "gyrus surface distance lh.white --region lh.aparc.annot --label 21 -o distance.shape.gii";

    public override string Writes => "Millimetres to the nearest starting vertex; NaN where no path leads.";

    public override IReadOnlyList<string> Citations => ["Novotni and Klein 2002"];

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), output.Open(run));
        Mesh mesh = run.Get(region) is { } image && IsImage(image)
            ? new SurfacesOfImage(image).Read(source, out MeshMetadata metadata)
            : MeshFile.Read(source, out metadata);
        int[] sources =
            [.. run.Get(vertices), .. run.Get(region) is { } path ? InputFile.Guard(path, () => Members(path, mesh, run.Get(labels))) : []];
        if (sources.Length == 0 || (run.Get(region) is null && run.Get(labels).Length > 0))
        {
            throw new InputException("give the start as --vertex, or as --region with or without --label.");
        }

        float[] distances = InputFile.Guard(source, () => MeshDistance.From(mesh, sources, run.Cancellation));
        distances.AsSpan().Replace(float.PositiveInfinity, float.NaN);
        VertexDataFile.Write(target, [new VertexMap("geodesic distance", distances)], metadata);
    }

    private static bool IsImage(string path) =>
        ImageFormats.Ending(path) is not null && ImageFile.ReadGrid(path) is var grid && grid.Count > grid.SizeX;

    private static int[] Members(string path, Mesh mesh, int[] chosen)
    {
        int[] ids = IsImage(path) ? VolumeMapping.SampleLabels(ImageFile.ReadLabels(path), mesh) : VertexDataFile.ReadLabels(path).Ids;
        mesh.RequireValues(ids.Length);
        int[] members = [.. Enumerable.Range(0, ids.Length).Where(vertex => chosen.Length == 0 ? ids[vertex] > 0 : chosen.Contains(ids[vertex]))];
        return members.Length > 0 ? members : throw new InputException("the region holds no vertex of the surface.");
    }
}
