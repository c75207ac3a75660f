using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cli.Commands.Surfaces;

internal sealed class SurfaceSampleCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("image", "An image, a series or a label image, on any grid.");
    private readonly Option<InputPath> surface = Declare.Input("--surface", "The mesh at whose vertices to sample.");
    private readonly Option<InputPath?> outer =
        Declare.OptionalInput("--outer", "A second mesh with the same vertices; take the mean, or the commonest label, between the two.");

    private readonly ZerosOption zeros = new();
    private readonly FileOutput output =
        new("The file to write: .func.gii, .shape.gii, .mgz, .vtk or .ply for values; .label.gii or .annot for labels.");

    public SurfaceSampleCommand()
        : base("sample", "Map a volume to the vertices of a surface.") => Takes(input, surface, outer, zeros, output);

    public override string Example => "gyrus surface sample bold.nii.gz --surface lh.white --outer lh.pial -o bold.func.gii";

    public override string Writes => "A map for each volume, NaN outside the image; or labels, named by the table beside the image.";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), output.Open(run));
        var surfaces = new SurfacesOfImage(source);
        Mesh mesh = surfaces.Read(run.Get(surface), out MeshMetadata metadata);
        Mesh? pial = run.Get(outer) is { } path ? surfaces.Read(path) : null;
        SurfaceFormat? format = SurfaceFormat.Of(target);
        var content = new SurfaceContent { Mesh = format is { NeedsMesh: true } ? mesh : null, Metadata = metadata };
        content = InputFile.Guard(run.Get(outer) ?? run.Get(surface), () => format is { MostMaps: 0, MostLabels: > 0 }
            ? content with { Labels = [Labels(source, mesh, pial)] }
            : WithValues(content, zeros.Apply(run, ImageFile.ReadSeries(source)), ImageFormats.Stem(source), mesh, pial));
        if (content.Maps is [var first, ..] ? !first.Values.Any(float.IsFinite) : !content.Labels[0].Ids.Any(id => id != 0))
        {
            run.Warn($"{source} has nothing at any vertex; the image and the surface may be in different spaces.");
        }

        List<string> warnings = [];
        SurfaceFiles.Write(target, SurfaceFiles.Fit(target, content, warnings));
        run.Warn(warnings);
    }

    private static VertexLabels Labels(string path, Mesh mesh, Mesh? pial)
    {
        Volume<int> labels = ImageFile.ReadLabels(path);
        int[] ids = pial is null ? VolumeMapping.SampleLabels(labels, mesh) : VolumeMapping.SampleLabels(labels, mesh, pial);
        return new VertexLabels(ImageFormats.Stem(path), ids, LabelFile.Beside(path) ?? []);
    }

    private static SurfaceContent WithValues(SurfaceContent content, Series<float> series, string name, Mesh mesh, Mesh? pial) => content with
    {
        Maps = [.. VolumeMapping.Sample(series, mesh, pial)
            .Select((values, frame) => new VertexMap(series.Frames.Count > 1 ? $"{name} {frame + 1}" : name, values))],
        Metadata = content.Metadata with { FrameSeconds = series.Frames.Count > 1 ? series.FrameSeconds : 0 },
    };
}
