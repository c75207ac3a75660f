using Gyrus.Formats.Bids;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;

namespace Gyrus.Pipelines.Cohorts;

/// <summary>Tells the state of each job from its record, its lock and Slurm's queue. A job that is killed cannot record that itself.</summary>
internal sealed class StatusReader(DerivativeFolder folder, Selection selection)
{
    /// <summary>In the order of the data set. Unless the queue is needed, it may be out of reach, as it is from some compute nodes.</summary>
    public IReadOnlyList<JobStatus> Read(bool needsQueue)
    {
        var tasks = SlurmTask.All(folder).GroupBy(task => task.Job.Name).ToDictionary(same => same.Key, same => same.Last());

        // The queue is read first: a task that has left it has written all that it will.
        var queue = SlurmQueue.Read([.. tasks.Values.Where(task => !HasFinished(task)).Select(task => task.Submission).Distinct()], needsQueue);
        var bySession = JobRecord.Names(folder).Union(tasks.Keys).OrderBy(BidsFolder.NaturalKey, StringComparer.Ordinal)
            .Select(name => Of(JobRecord.Read(folder, name), tasks.GetValueOrDefault(name), queue)).OfType<JobStatus>()
            .ToLookup(status => (status.Subject, status.Session));
        return [.. selection.Subjects.SelectMany(selection.All).Where(session => selection.Includes(session.Label))
            .SelectMany(session => Current(session, [.. bySession[(session.Subject, session.Label)]]))];
    }

    private bool HasFinished(SlurmTask task) =>
        JobRecord.Read(folder, task.Job.Name) is { State: JobState.Finished } record && record.SlurmTask == task.Id;

    /// <summary>Leaves out failures that are past: of an image that was since removed, or of a session that has since got its images.</summary>
    private IEnumerable<JobStatus> Current(BidsSession session, JobStatus[] known) => known
        .Where(status => status.State is JobState.Finished or JobState.Running or JobState.Queued || (status.Record.Sources is [var main, ..]
            ? known.Length == 1 || File.Exists(Path.Combine(folder.Dataset, main))
            : status.Name != session.Name || known.Length == 1))
        .DefaultIfEmpty(new JobStatus(new JobRecord(session.Name, session.Subject, session.Label, JobState.NotRun)));

    private JobStatus? Of(JobRecord? record, SlurmTask? task, SlurmQueue queue)
    {
        if (task is null)
        {
            return record is null ? null : new JobStatus(Unattended(record));
        }

        JobRecord blank = new(task.Job.Name, task.Job.Subject, task.Job.Session, JobState.NotRun) { Sources = record?.Sources ?? [] };
        if (queue.Activity(task) is var (state, reason))
        {
            return new JobStatus(blank with { State = state, Reason = reason }, task);
        }

        bool hasStarted = record?.SlurmTask == task.Id;
        if (record is not null && !hasStarted && record.Attempt != task.Job.AttemptBefore)
        {
            return new JobStatus(Unattended(record), task);
        }

        JobRecord last = hasStarted ? record! : blank;
        bool isExplained = last.State is JobState.Finished or JobState.Skipped || last.Cause == FailureCause.Input;
        return new JobStatus(isExplained ? last : queue.Explain(task, last) ?? Unattended(last), task);
    }

    /// <summary>A record says that its job runs until it ends in good order; only the lock shows whether it still does.</summary>
    private JobRecord Unattended(JobRecord record) =>
        record.State != JobState.Running || RunLock.IsTaken(JobRecord.PathOf(folder, record.Name)) ? record
        : JobRecord.Read(folder, record.Name) is { State: not JobState.Running } justEnded ? justEnded
        : record.Failed(FailureCause.Stopped, "it was stopped before it finished.");
}
