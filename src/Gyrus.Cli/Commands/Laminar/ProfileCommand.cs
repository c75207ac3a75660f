using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Pipelines;
using Gyrus.Reports.Laminar;

namespace Gyrus.Cli.Commands.Laminar;

internal sealed class ProfileCommand : GyrusCommand
{
    private readonly Argument<InputPath[]> images =
        Declare.InputArguments("images", "Images or 4D series, on any grid in the cortex's world space.");
    private readonly CortexInput cortex = new();
    private readonly DepthInput depths = new();
    private readonly Option<InputPath?> regions = Declare.OptionalInput("--regions", "A mask or labels on any grid; by default the whole cortex.");
    private readonly Option<InputPath?> names = Declare.OptionalInput("--names", "The regions' names; by default the .tsv beside the labels.");
    private readonly Option<bool> frames = Declare.Flag("--frames", "Also write, for each voxel, the values on its trajectory.");
    private readonly Option<InputPath?> surface =
        Declare.OptionalInput("--surface", "Also write the values on the trajectory of each vertex of this mesh.");
    private readonly ZerosOption zeros = new();
    private readonly FolderOutput output = new();

    public ProfileCommand()
        : base("profile", "Sample images at each depth along the curved cortical trajectories.") =>
        Takes(images, cortex, depths, regions, names, frames, surface, zeros, output);

    public override string Example => "gyrus laminar profile bold.nii.gz vaso.nii.gz --rim rim.nii.gz --regions roi.nii.gz -o profiles";

    public override string Writes => "lps-profile.tsv (mean, sd and count by image, frame, region and depth) and lps-profile.png; on request "
        + "lps-data and lps-data.func.gii, with a frame for each depth, or for a 4D series one series for each depth, lps-data-p0, p1 and so on.";

    public override IReadOnlyList<string> Citations => ["Waehnert 2016"];

    public override void Execute(Invocation run)
    {
        string[] paths = [.. run.Get(images).Select(image => image.Path)], stems = Frames.Names(paths);
        OutputFolder folder = output.Open(run, paths[0]);
        Volume<int>? labels = run.Get(regions) is { } file ? ImageFile.ReadLabels(file) : null;
        Mesh? mesh = run.Get(surface) is { } meshFile ? new SurfacesOfImage(cortex.MainPath(run)).Read(meshFile) : null;
        var table = new ProfileTable(RegionNames(run));
        LayeringResult layering = cortex.Layer(run);
        run.Progress.Report("Tracing");
        VoxelProfiles voxels =
            Blame.On(run.Get(regions)?.Path ?? cortex.MainPath(run), () => new VoxelProfiles(layering, labels, depths.Get(run), run.Cancellation));
        VertexProfiles? vertices = mesh is null
            ? null
            : Blame.On(run.Get(surface)!, () => new VertexProfiles(layering, mesh, depths.Get(run), run.Cancellation));
        run.Warn(vertices?.Warnings ?? []);
        run.Progress.Report("Sampling");
        foreach ((string path, string stem) in paths.Zip(stems))
        {
            Tabulate(run, voxels, path, stem, table);
        }

        table.Save(folder.PathOf("lps-profile.tsv"));
        table.Plot().Save(folder.PathOf("lps-profile.png"));
        foreach ((string path, string stem) in paths.Zip(stems))
        {
            var files = new ProfileFiles(paths.Length > 1 ? folder.Under(stem + "_") : folder, path, zeros.Apply(run, Frames.Read(path)));
            if (run.Get(frames))
            {
                files.Write(voxels);
            }

            if (vertices is not null)
            {
                files.Write(vertices);
            }
        }
    }

    private void Tabulate(Invocation run, VoxelProfiles voxels, string path, string stem, ProfileTable table)
    {
        bool overlaps = false;
        foreach ((int frame, Volume<float> image) in zeros.Apply(run, Frames.Read(path)).Index())
        {
            run.Cancellation.ThrowIfCancellationRequested();
            IReadOnlyList<ProfilePoint> points = voxels.Summarise(image);
            overlaps |= points.Any(point => point.Count > 0);
            table.Add(stem, frame, points);
        }

        if (!overlaps)
        {
            throw new InputException(path, "this has no values in the cortex or the regions; check that all lie in the same world space.");
        }
    }

    private IReadOnlyList<Label> RegionNames(Invocation run) => (run.Get(regions), run.Get(names)) switch
    {
        (null, not null) => throw new InputException("--names", "this needs --regions."),
        (null, _) => [Label.WithDefaultColour(1, "cortex")],
        (_, { } file) => LabelFile.Read(file),
        ({ } labels, _) => LabelFile.Beside(labels) ?? [],
    };
}
