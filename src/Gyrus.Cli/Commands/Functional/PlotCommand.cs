using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports;
using Gyrus.Reports.Functional;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class PlotCommand : GyrusCommand
{
    private readonly Argument<InputPath> matrix = Declare.InputArgument("matrix", "A square table, from fmri connectivity or dwi connectome.");
    private readonly Option<InputPath?> names = NamesOption();
    private readonly Option<int> edges =
        Declare.Number("--edges", "How many of the strongest connections to draw.", CircleGraph.DefaultEdges, 1, 10_000);

    private readonly Option<string> unit = new("--unit") { Description = "What the values are.", DefaultValueFactory = _ => "strength" };
    private readonly FolderOutput output = new();

    public PlotCommand()
        : base("plot", "Draw a functional or structural connectivity matrix, and its circular graph.") => Takes(matrix, names, edges, unit, output);

    public override string Example => "gyrus fmri plot out/rest_connectivity-r.csv --edges 60 --unit r -o out";

    public override string Writes => "matrix.png and circle.png.";

    public static Option<InputPath?> NamesOption() =>
        Declare.OptionalInput("--names", "A table of the regions' ids, names and colours, in the order of the columns.");

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, run.Get(matrix));
        (double[,] values, IReadOnlyList<Label> regions) =
            RegionTables.ReadMatrix(run.Get(matrix), run.Get(names) is { } list ? LabelFile.Read(list) : null);
        FunctionalFigures.Matrix(values, regions, run.Get(unit)).Save(folder.PathOf("matrix.png"));
        CircleGraph.Render(values, regions, run.Get(unit), run.Get(edges)).Save(folder.PathOf("circle.png"));
    }
}
