using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines.Mouse;
using Gyrus.Rodent.Tables;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class TableCommand : GyrusCommand
{
    private readonly Argument<InputPath[]> maps = Declare.InputArguments("maps", "Maps such as T2 or FA, on any grid; each names its column.");
    private readonly Option<InputPath> labels =
        Declare.Input("--labels", "The regions, in the maps' space. Headers that are ten times too large are mended.");
    private readonly Option<InputPath?> names = Declare.OptionalInput("--names", "A table of the regions' names; by default the .tsv beside them.");
    private readonly Option<InputPath?> lesion =
        Declare.OptionalInput("--lesion", "A lesion mask, for its share of each region and the means within it.");
    private readonly TableOutput output = new();

    public TableCommand()
        : base("table", "Tabulate each region's volume and its mean in some maps.")
    {
        maps.Arity = ArgumentArity.ZeroOrMore;
        Takes(maps, labels, names, lesion, output);
    }

    public override string Example => "gyrus mouse table fa.nii.gz md.nii.gz --labels parental.nii.gz -o regions.tsv";

    public override string Writes =>
        "index, name, volume_mm3, cut_off and each map's mean; with a lesion, lesion_mm3, lesion_percent and lesion_MAP.";

    public override void Execute(Invocation run)
    {
        (string? path, string labelPath) = (output.Open(run), run.Get(labels));
        Volume<int> regions = TrueScale.Read(run, labelPath, ImageFile.ReadLabels);
        Volume<byte>? mask = run.Get(lesion) is { } maskPath ? TrueScale.Read(run, maskPath, ImageFile.ReadMask) : null;
        IReadOnlyList<Label>? known = run.Get(names) is { } list ? LabelFile.Read(list) : LabelFile.Beside(labelPath);
        RegionTable table = Blame.On(labelPath, () => RegionTable.For(regions, known)).WithVolumes(regions);
        table = mask is null ? table : table.WithLesion(regions, mask);
        foreach (InputPath file in run.Get(maps) ?? [])
        {
            (Volume<float> map, string column) = (TrueScale.Read(run, file, ImageFile.Read), ImageFormats.Stem(file));
            if (SessionTables.Headings(table).Contains(column))
            {
                throw new InputException(file, $"there is a column named {column} already; rename the file.");
            }

            table = table.WithMean(column, map, regions);
            if (table[column].All(double.IsNaN))
            {
                throw new InputException(file, $"no region of {labelPath} has a value in this map; check both headers.");
            }

            table = mask is null ? table : table.WithMean("lesion_" + column, map, regions, mask);
        }

        TableOutput.Write(run, path, SessionTables.Headings(table), SessionTables.Rows(table));
    }
}
