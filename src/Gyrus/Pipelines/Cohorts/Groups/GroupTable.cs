using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines.Cohorts.Groups;

/// <summary>One measure of a cohort: a row for each job, and a column for each region or score that any job has.</summary>
internal sealed class GroupTable
{
    public static readonly string[] KeyColumns = ["participant_id", "session_id", "job"];
    private readonly OrderedDictionary<string, int> columns = [];
    private readonly List<(JobStatus Job, List<double> Values)> rows = [];

    public static object?[] KeyOf(JobStatus job) => [$"sub-{job.Subject}", job.Session is null ? null : $"ses-{job.Session}", job.Name];

    /// <summary>All values of one job are added before any of the next.</summary>
    public void Add(JobStatus job, string column, double value)
    {
        if (rows.Count == 0 || rows[^1].Job != job)
        {
            rows.Add((job, []));
        }

        columns.TryAdd(column, columns.Count);
        List<double> values = rows[^1].Values;
        values.AddRange(Enumerable.Repeat(double.NaN, columns.Count - values.Count));
        values[columns[column]] = value;
    }

    public void Write(string path) => TableWriter.Write(
        path,
        [.. KeyColumns, .. columns.Keys],
        rows.Select(row => KeyOf(row.Job).Concat(columns.Values.Select(column => column < row.Values.Count ? (object?)row.Values[column] : null))));
}
