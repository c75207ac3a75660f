using Gyrus.Pipelines;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Groups;

namespace Gyrus.Reports.Cohorts;

/// <summary>The page that leads to every job's report, the doubtful first.</summary>
internal sealed class IndexReport(GroupSummary summary)
{
    /// <summary>A histogram of fewer jobs shows nothing that the table does not.</summary>
    private const int LeastForHistograms = 20, MostHistograms = 12;
    private readonly DerivativeFolder folder = summary.Folder;

    public void Write(string path, IEnumerable<string> tables, IEnumerable<string>? strays = null)
    {
        Review[] With(params Verdict[] verdicts) => [.. summary.Reviews.Where(review => verdicts.Contains(review.Verdict))];
        Review[] doubtful = With(Verdict.Failed, Verdict.Outlier, Verdict.Warning), rest = With(Verdict.Unfinished, Verdict.Skipped);
        var report = new HtmlReport($"Cohort: {folder.PipelineWord} pipeline", Path.GetFileName(folder.Dataset))
            .Fact("Subjects", summary.Reviews.DistinctBy(review => review.Job.Subject).Count())
            .Fact("Jobs failed", With(Verdict.Failed).Length).Fact("Finished, with doubts", With(Verdict.Outlier, Verdict.Warning).Length)
            .Fact("Finished, no doubts", With(Verdict.Ok).Length).Fact("Not finished", With(Verdict.Unfinished).Length)
            .Warnings(strays ?? []).Warnings(summary.SharedWarnings.Select(warning => $"Every finished job: {warning}"));
        report.Section("Look at these first",
            doubtful.Length == 0 ? "No job failed, warned or stands out." : "Failures, then outliers, then warnings.");
        AddReasons(report, doubtful);
        AddMeasures(report, With(Verdict.Outlier, Verdict.Warning, Verdict.Ok));
        AddReasons(rest.Length > 0 ? report.Section("Without results") : report, rest);
        report.Section("Tables", "Each has a row for each finished job, apart from jobs.tsv, which lists all in the order of this page.")
            .Table(["File"], tables.Select(table => new object[] { LinkTo(Path.GetRelativePath(folder.Root, table), table) })).Save(path);
    }

    private void AddReasons(HtmlReport report, Review[] reviews)
    {
        if (reviews.Length > 0)
        {
            report.Table(["Job", "Verdict", "Why"], reviews.Select(review => new object[] { LinkTo(review.Job), review.Word, review.Doubts }));
        }
    }

    private void AddMeasures(HtmlReport report, Review[] finished)
    {
        MeasureSpread[] spreads = [.. summary.Spreads.Values.Where(spread => spread.Values.Length > 0)];
        if (spreads.Length == 0)
        {
            return;
        }

        IEnumerable<object?> Row(Review review) => spreads
            .Select(spread => (object?)review.Measures.FirstOrDefault(measure => MeasureSpread.NameOf(measure) == spread.Name)?.Value)
            .Prepend(review.Word).Prepend(LinkTo(review.Job));
        report.Section("Finished jobs", "Within each verdict, those whose fit scores lie furthest below the cohort's come first.")
            .Table(["Job", "Verdict", .. spreads.Select(spread => spread.Name)], finished.Select(Row))
            .Section("Spread", FormattableString.Invariant(
                $"Among {MeasureSpread.LeastCohort} or more jobs, an outlier is over {MeasureSpread.OutlierScore} deviations from the median."))
            .Table(
                ["Measure", "Jobs", "Least", "Median", "Most"],
                spreads.Select(each => new object[] { each.Name, each.Values.Length, each.Values.Min(), each.Median, each.Values.Max() }));
        foreach (MeasureSpread spread in spreads.Where(spread => spread.Values.Length >= LeastForHistograms).Take(MostHistograms))
        {
            report.Figure(Plots.Histogram(spread.Values, spread.Name, "Jobs"), spread.Name);
        }
    }

    /// <summary>Leads to a job's report, or else to its log if it has one.</summary>
    private object LinkTo(JobStatus job) =>
        (job.State == JobState.Finished ? folder.Result(job.Record, "report.html") : folder.LogOf(job.Name)) is var path && File.Exists(path)
            ? LinkTo(job.Name, path)
            : job.Name;

    private Link LinkTo(string text, string path) => new(text, DatasetDescription.Address(folder.Root, path));
}
