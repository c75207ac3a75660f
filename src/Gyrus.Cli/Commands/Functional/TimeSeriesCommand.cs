using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class TimeSeriesCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly RegionInput regions = new(required: true);
    private readonly FolderOutput output = new();

    public TimeSeriesCommand()
        : base("timeseries", "Average a series over each region.") => Takes(bold.Series, regions, output);

    public override string Example => "gyrus fmri timeseries out/rest_smoothed.nii.gz --labels atlas.nii.gz -o out --name rest";

    public override string Writes => "timeseries.tsv (with names), timeseries.txt (for FSLNets) and timeseries-regions.tsv.";

    public override void Execute(Invocation run) => output.Open(run, bold.Path(run)).WriteTimeSeries(regions.Read(run)!(bold.Read(run).Series));
}
