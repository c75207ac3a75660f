using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Files;

internal sealed class StatsCommand : GyrusCommand
{
    private static readonly string[] Columns = ["index", "name", "frame", "voxels", "volume_mm3", "missing", "mean", "sd", "median", "min", "max"];
    private readonly Argument<InputPath> input = Declare.InputArgument("input", "A 3D or 4D image.");
    private readonly Option<InputPath> labels = Declare.Input("--labels", "A label image or a mask; it may be on another grid.");
    private readonly Option<InputPath?> names = Declare.OptionalInput("--names", "A table of the labels' names; by default the .tsv beside them.");
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "Count only the voxels inside this mask.", "-m");
    private readonly ZerosOption zeros = new();
    private readonly FileOutput output = new("The table: tab-separated, or comma-separated if the name ends in .csv.");

    public StatsCommand()
        : base("stats", "Measure an image within each region of a label image.") => Takes(input, labels, names, mask, zeros, output);

    public override string Example => "gyrus image stats t1map.nii.gz --labels sub_mgdm-seg.nii.gz -o t1-by-region.tsv";

    public override string Writes => $"A row for each label and frame, with the columns {string.Join(", ", Columns)}.";

    public override void Execute(Invocation run)
    {
        string target = output.Open(run);
        Dictionary<int, string> known = ((run.Get(names) is { } table ? LabelFile.Read(table) : LabelFile.Beside(run.Get(labels))) ?? [])
            .ToDictionary(label => label.Id, label => label.Name);
        using ImageSource image = ImageCopying.Open(run, run.Get(input));
        Grid grid = image.Header.Grid;
        Volume<int> given = ImageFile.ReadLabels(run.Get(labels));
        if (Patches.Of(given).LookLikeAScan && image.Header.Volumes == 1 && Patches.Of(ImageFile.Read(run.Get(input))).LookLikeLabels)
        {
            throw new InputException(
                run.Get(labels), $"this is a scan and {run.Get(input)} holds labels, so the two are swapped; give the labels with --labels.");
        }

        Volume<int> regions = given.PlacedOn(grid, "the label image");
        if (run.Get(mask) is { } inside)
        {
            regions = regions.Masked(ImageFile.ReadMask(inside).PlacedOn(grid));
            if (Box.Around(regions).IsEmpty)
            {
                throw new InputException(inside, "the mask holds no labelled voxel; check that it lies in the space of the labels.");
            }
        }

        var voxels = RegionStatistics.VoxelsByLabel(regions, grid);
        IEnumerable<object?[]> Rows(Volume<float> volume, int frame) => RegionStatistics.Measure(volume, voxels).Select(region => new object?[]
        {
            region.Label, known.GetValueOrDefault(region.Label), frame, region.Voxels, region.Size, region.Missing,
            region.Mean, region.StandardDeviation, region.Median, region.Minimum, region.Maximum,
        });
        TableWriter.Write(target, Columns, zeros.Apply(run, image.Volumes<float>(run.Cancellation)).SelectMany(Rows));
    }
}
