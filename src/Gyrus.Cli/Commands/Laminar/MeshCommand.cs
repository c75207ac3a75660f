using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Laminar;

internal sealed class MeshCommand : GyrusCommand
{
    private readonly CortexInput cortex = new();
    private readonly Option<InputPath?> surface =
        Declare.OptionalInput("--surface", "The mesh to carry through the cortex; by default the white surface.");
    private readonly DepthInput depths = new(samples: false);
    private readonly FolderOutput output = new();

    public MeshCommand()
        : base("mesh", "Make a mesh at each depth, all with the same vertices and faces.") => Takes(cortex, surface, depths, output);

    public override string Example => "gyrus laminar mesh --inner gwb.nii.gz --outer cgb.nii.gz --surface white.surf.gii --depths 5 -o meshes";

    public override string Writes => "mesh-p0.surf.gii (the deepest), mesh-p1.surf.gii and so on.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, cortex.MainPath(run));
        var metadata = new MeshMetadata();
        Mesh? mesh = run.Get(surface) is { } file ? new SurfacesOfImage(cortex.MainPath(run)).Read(file, out metadata) : null;
        LayeringResult layering = cortex.Layer(run);
        run.Progress.Report("Tracing");
        VertexProfiles profiles =
            Blame.On(run.Get(surface)?.Path ?? cortex.MainPath(run), () => new VertexProfiles(layering, mesh, depths.Get(run), run.Cancellation));
        run.Warn(profiles.Warnings);
        foreach ((int index, double depth) in profiles.Depths.Index())
        {
            run.Progress.Report("Writing", (double)index / profiles.Depths.Count);
            string? boundary = depth switch { 0 => "GrayWhite", 0.5 => "MidThickness", 1 => "Pial", _ => null };
            var described = new MeshMetadata { Structure = metadata.Structure, Boundary = boundary };
            MeshFile.Write(folder.PathOf($"mesh-p{index}.surf.gii"), profiles.MeshAt(index), described);
        }
    }
}
