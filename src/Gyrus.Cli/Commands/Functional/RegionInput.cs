using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Functional;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Functional;

/// <summary>The regions to average over.</summary>
internal sealed class RegionInput : IOptionSet
{
    private readonly Option<InputPath?> labels = Declare.OptionalInput("--labels", "The regions, on any grid in the scan's world space.");
    private readonly Option<InputPath?> names = Declare.OptionalInput(
        "--names", "A table of the regions' names; by default the one beside the labels. Each named region gets a column, even if absent.");

    public RegionInput(bool required) => labels.Required = required;

    public IEnumerable<Option> Options => [labels, names];

    /// <summary>Reads the files, so that a fault shows before the work, and returns what averages a series; null without labels.</summary>
    public Func<Series<float>, RegionalSeries>? Read(Invocation run)
    {
        if (run.Get(labels) is not { } path)
        {
            return run.WasGiven(names) ? throw new InputException("--names needs --labels.") : null;
        }

        Volume<int> regions = ImageFile.ReadLabels(path);
        var options = new RegionalSeriesOptions
        {
            Names = (run.Get(names) is { } table ? LabelFile.Read(table) : LabelFile.Beside(path)) ?? [],
            KeepAllNames = true,
        };
        return series =>
        {
            run.Progress.Report("Averaging over regions");
            RegionalSeries courses = Blame.On(path, () => RegionalSeries.Extract(series, regions, options));
            run.Warn(courses.Warnings);
            return courses;
        };
    }
}
