using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Tables;
using Gyrus.Functional;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class ConnectivityCommand : GyrusCommand
{
    private readonly Argument<InputPath> table = Declare.InputArgument("table", "Time courses: a row for each volume, a column for each region.");
    private readonly Option<InputPath?> names = PlotCommand.NamesOption();
    private readonly Option<double?> repetition = BoldInput.RepetitionOption("only passed on to the .mat file");
    private readonly Option<double?> shrinkage = ShrinkageOption();
    private readonly FolderOutput output = new();

    public ConnectivityCommand()
        : base("connectivity", "Correlate regional time courses: r, Fisher's z and partial r.") => Takes(table, names, repetition, shrinkage, output);

    public override string Example => "gyrus fmri connectivity out/rest_timeseries.tsv -o out --name rest";

    public override string Writes => "After connectivity-: r, z and partial, each as .csv (with names) and .txt (without); all in connectivity.mat.";

    public override IReadOnlyList<string> Citations => ["Ledoit 2004"];

    public static Option<double?> ShrinkageOption() =>
        Declare.OptionalNumber("--shrinkage", "Regularises the partial correlations; by default estimated from the data.", 0, 0.999);

    public static ConnectivityResult Estimate(Invocation run, string source, RegionalSeries series, Option<double?> shrinkage)
    {
        run.Progress.Report("Correlating");
        var options = new ConnectivityOptions { Shrinkage = run.Get(shrinkage) };
        ConnectivityResult result = Blame.On(source, () => FunctionalConnectivity.Estimate(series, options, run.Cancellation));
        run.Warn(result.Warnings);
        return result;
    }

    public override void Execute(Invocation run)
    {
        string path = run.Get(table);
        OutputFolder folder = output.Open(run, path);
        RegionalSeries series = RegionTables.ReadSeries(path, run.Get(names) is { } list ? LabelFile.Read(list) : null, run.Get(repetition) ?? 0);
        folder.WriteConnectivity(Estimate(run, path, series, shrinkage));
    }
}
