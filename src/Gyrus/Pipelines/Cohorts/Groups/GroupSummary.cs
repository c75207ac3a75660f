using Gyrus.Formats.Tables;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Measures;

namespace Gyrus.Pipelines.Cohorts.Groups;

/// <summary>The tables that the group level last wrote, stored as logs/group.json, so that it can remove those that no longer apply.</summary>
internal sealed record GroupRecord(IReadOnlyList<string> Tables)
{
    /// <summary>The hash of each table as it was written.</summary>
    public Dictionary<string, string>? Hashes { get; init; }
}

/// <summary>Gathers the measures of the finished jobs, and ranks all jobs by how much they need a look.</summary>
internal sealed class GroupSummary
{
    private const string JobsTable = "jobs.tsv";
    private readonly SortedDictionary<string, GroupTable> tables = new(StringComparer.OrdinalIgnoreCase);

    public GroupSummary(DerivativeFolder folder, IReadOnlyList<JobStatus> jobs)
    {
        Folder = folder;
        Review[] gathered = [.. jobs.Select(job => job.State == JobState.Finished ? Gather(job) : new Review(job, []))];
        JobStatus[] finished = [.. gathered.Select(review => review.Job).Where(job => job.State == JobState.Finished)];
        SharedWarnings = finished.Length > 1 ? [.. finished[0].Warnings.Where(warning => finished.All(job => job.Warnings.Contains(warning)))] : [];
        Spreads = new(gathered.SelectMany(review => review.Measures).GroupBy(MeasureSpread.NameOf)
            .Select(same => KeyValuePair.Create(same.Key, new MeasureSpread(same.Key, same))));
        Reviews = [.. gathered.Select(Judge).OrderBy(review => review.Verdict).ThenByDescending(review => review.Score)];
    }

    public DerivativeFolder Folder { get; }

    /// <summary>The doubtful first.</summary>
    public IReadOnlyList<Review> Reviews { get; }

    /// <summary>What every finished job warns of, which singles none out.</summary>
    public IReadOnlyList<string> SharedWarnings { get; }

    public OrderedDictionary<string, MeasureSpread> Spreads { get; }

    /// <summary>Writes the tables, and returns their paths. Those that were edited are set aside first.</summary>
    public IReadOnlyList<string> Write(RunLog log)
    {
        string group = Path.Combine(Folder.Root, "group"), recordPath = Path.Combine(Folder.Logs, "group.json");
        string[] names = [JobsTable, .. tables.Keys];
        GroupRecord? earlier = StoredJson.TryRead(recordPath, StoredJson.Default.GroupRecord);
        foreach ((string name, string hash) in earlier?.Hashes ?? [])
        {
            string path = Path.Combine(group, Path.GetFileName(name));
            if (File.Exists(path) && FileHash.Of(path) is var present && present != hash)
            {
                log.Note(SpareCopy.KeepEdit(path, present));
            }
        }

        foreach ((string name, GroupTable table) in tables)
        {
            table.Write(Path.Combine(group, name));
        }

        TableWriter.Write(
            Path.Combine(group, JobsTable),
            [.. GroupTable.KeyColumns, "verdict", "reasons"],
            Reviews.Select(review => GroupTable.KeyOf(review.Job).Append(review.Word)
                .Append(review.Doubts.Count > 0 ? string.Join(' ', review.Doubts) : null)));
        IEnumerable<string> stale = (earlier?.Tables ?? []).Except(names);
        stale.Select(name => Path.Combine(group, Path.GetFileName(name))).Where(File.Exists).ToList().ForEach(File.Delete);
        var hashes = names.ToDictionary(name => name, name => FileHash.Of(Path.Combine(group, name)));
        StoredJson.Write(recordPath, new GroupRecord(names) { Hashes = hashes }, StoredJson.Default.GroupRecord);
        return [.. names.Select(name => Path.Combine(group, name))];
    }

    private static string FileOf(Measure measure) =>
        string.Concat(measure.Table.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-' ? letter : '_')) + ".tsv";

    private Review Gather(JobStatus job)
    {
        try
        {
            RunRecord run = Folder.ReadRun(job.Record) is { Complete: true } complete
                ? complete
                : throw new InputException("its results were removed, or a later run of the pipeline did not finish; run it again.");
            string start = job.Name + "_";
            string[] suffixes = [.. run.Outputs
                .Where(output => output.StartsWith(start, StringComparison.Ordinal) && Path.GetExtension(output) == ".tsv")
                .Select(output => output[start.Length..]).Order(StringComparer.Ordinal)];
            Measure[] summary = suffixes.Contains(MeasureFile.Suffix) ? MeasureFile.Read(Folder.Result(job.Record, MeasureFile.Suffix)) : [];
            Measure[] regional = [.. suffixes.SelectMany(suffix => RegionMeasures.Read(Folder.Result(job.Record, suffix), suffix))];
            foreach (IGrouping<string, Measure> measures in summary.Concat(regional).GroupBy(measure => measure.Table))
            {
                string file = FileOf(measures.First());
                GroupTable table = tables.TryGetValue(file, out GroupTable? known) ? known : tables[file] = new GroupTable();
                measures.ToList().ForEach(measure => table.Add(job, measure.Name, measure.Value));
            }

            return new Review(job, summary);
        }
        catch (InputException fault)
        {
            return new Review(new JobStatus(job.Record.Failed(FailureCause.Input, fault.Message)), []);
        }
    }

    private Review Judge(Review review)
    {
        JobStatus job = review.Job;
        string[] outliers = [.. review.Measures.Select(measure => Spreads[MeasureSpread.NameOf(measure)].Doubt(measure)).OfType<string>()];
        string[] warnings = [.. job.Warnings.Except(SharedWarnings)];
        double Worst(bool ofQuality) => review.Measures.Where(measure => (measure.Table == RunMeasures.Quality) == ofQuality)
            .Select(measure => Spreads[MeasureSpread.NameOf(measure)].Score(measure)).DefaultIfEmpty().Max();
        return review with
        {
            Doubts = [.. job.Reason.Length > 0 ? [job.Reason] : Array.Empty<string>(), .. outliers, .. warnings],
            Score = (Worst(ofQuality: true), Worst(ofQuality: false)),
            Verdict = job.State switch
            {
                JobState.Failed => Verdict.Failed,
                JobState.Skipped => Verdict.Skipped,
                JobState.Finished => outliers.Length > 0 ? Verdict.Outlier : warnings.Length > 0 ? Verdict.Warning : Verdict.Ok,
                _ => Verdict.Unfinished,
            },
        };
    }
}
