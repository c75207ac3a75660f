using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Reports.Rodent;
using Gyrus.Rodent;
using Gyrus.Rodent.Lesions;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class LesionGrowCommand : GyrusCommand
{
    private readonly Argument<InputPath> input =
        Declare.InputArgument("image", "A T2 map or a T2w without bias field, such as a run's strip-brain.");
    private readonly Option<string[]> places =
        new("--at") { Description = "A seed in the header's RAS millimetres; may be repeated.", HelpName = "x,y,z" };
    private readonly Option<string[]> voxels =
        new("--voxel") { Description = "A seed as voxel indices from 0; may be repeated.", HelpName = "i,j,k" };
    private readonly Option<InputPath?> mask =
        Declare.OptionalInput("--mask", "Where the lesion may lie; by default all that is brighter than the air.", "-m");
    private readonly Option<double?> threshold = Declare.OptionalNumber(
        "--threshold", "The intensity at the border; by default halfway between the lesion and its surroundings.", -1e12, 1e12);
    private readonly Option<double> bridge = Declare.Number(
        "--bridge", "Growth stops at bridges narrower than this, in true mm.", new GrowthOptions().NarrowestBridge, 0, 5);
    private readonly FolderOutput output = new();

    public LesionGrowCommand()
        : base("grow", "Draft a lesion mask by growing a region from seeds.") => Takes(input, places, voxels, mask, threshold, bridge, output);

    public override string Example => "gyrus mouse lesion grow mouse1_strip-brain.nii.gz --voxel 84,150,27 -o results";

    public override string Writes => "lesion-mask, to check, edit and give to 'mouse run --lesion', and lesion.png.";

    public override void Execute(Invocation run)
    {
        string path = run.Get(input);
        Volume<float> stored = ImageFile.Read(path);
        Vector3D[] seeds = [.. Points(run, places), .. Points(run, voxels).Select(stored.Grid.VoxelToWorld.Apply)];
        OutputFolder folder = output.Open(run, seeds.Length > 0 ? path : throw new InputException("give a seed with --at or --voxel."));
        Volume<float> image = TrueScale.Read(run, path, _ => stored);
        var options = new GrowthOptions
        {
            Mask = run.Get(mask) is { } brain ? TrueScale.Read(run, brain, ImageFile.ReadMask) : null,
            Threshold = run.Get(threshold),
            NarrowestBridge = run.Get(bridge),
        };
        double scale = TenfoldHeaders.FactorFor(stored.Grid);
        GrowthResult result = Blame.On(path, () => LesionGrowth.Grow(image, [.. seeds.Select(seed => seed * scale)], options, run.Cancellation));
        run.Warn(result.Warnings);
        folder.Write("lesion-mask", new Volume<byte>(stored.Grid, result.Mask.Data));
        SessionFigures.Lesion(image, result.Mask).Save(folder.PathOf("lesion.png"));
        run.Output.WriteLine(
            $"{result.Mask.CountInside() * image.Grid.VoxelVolume:G4} mm³, with its border at an intensity of {result.Threshold:G4}");
    }

    private static IEnumerable<Vector3D> Points(Invocation run, Option<string[]> option) => run.Get(option).Select(text =>
        text.Split(',').Select(part => NumberText.Finite(part.Trim(), option.Name)).ToArray() is [var x, var y, var z]
            ? new Vector3D(x, y, z)
            : throw new InputException(option.Name, "give three numbers with commas between."));
}
