using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Laminar;

internal sealed class FlattenCommand : GyrusCommand
{
    private readonly CortexInput cortex = new();
    private readonly PlaceOption centre = new("The centre of the patch, in RAS mm.", required: true);
    private readonly Option<double?> radius = Declare.OptionalNumber("--radius", "The patch's radius along the cortex, in mm.", 1e-4, 1e4);
    private readonly Option<InputPath[]> images = Declare.Inputs("--image", "An image or 4D series to lay flat; may be given several times.");
    private readonly DepthInput depths = new();
    private readonly ZerosOption zeros = new();
    private readonly FolderOutput output = new();

    public FlattenCommand()
        : base("flatten", "Give a patch of cortex the coordinates U, V and depth, and lay images flat.")
    {
        radius.Required = true;
        Takes(cortex, centre, radius, images, depths, zeros, output);
    }

    public override string Example => "gyrus laminar flatten --rim rim.nii.gz --at -38,-22,56 --radius 12 --image vaso.nii.gz -o flat";

    public override string Writes => "flat-uvd (U and V in mm, and depth), flat-mask, and for each image IMAGE_flat, whose axes are U, V and depth.";

    public override IReadOnlyList<string> Citations => ["Schmidt 2006", "Liu 2008"];

    public override void Execute(Invocation run)
    {
        Vector3D place = centre.Get(run)!.Value;
        OutputFolder folder = output.Open(run, cortex.MainPath(run));
        LayeringResult layering = cortex.Layer(run);
        run.Progress.Report("Flattening");
        var patch = new FlatPatch(layering, place, run.Get(radius)!.Value, run.Cancellation);
        run.Warn(patch.Warnings);
        run.Output.WriteLine($"Lengths changed by {patch.Distortion:P1} on average.");
        run.Progress.Report("Writing");
        folder.Write("flat-uvd", patch.Coordinates);
        folder.Write("flat-mask", patch.Mask);
        string[] paths = [.. (run.Get(images) ?? []).Select(image => image.Path)];
        foreach ((string path, string stem) in paths.Zip(Frames.Names(paths)))
        {
            Frames.Write(
                folder.ImagePath($"{stem}_flat"), path, patch.Unfold(zeros.Apply(run, Frames.Read(path)), depths.Get(run), run.Cancellation));
        }
    }
}
