using System.Globalization;
using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>Submits a cohort's jobs as arrays, and a job for the group level that starts when all have ended, however they did.</summary>
internal sealed class Submitter(Cohort cohort, CancellationToken cancellation = default)
{
    /// <summary>Slurm's default MaxArraySize allows no more.</summary>
    private const int MostTasks = 1000;
    private readonly DerivativeFolder folder = cohort.Folder;

    public IReadOnlyList<string> Submit(IReadOnlyList<PlannedJob> jobs, SlurmOptions slurm) => Send(slurm, statuses =>
    {
        HashSet<string> active = [.. statuses.Where(IsActive).Select(status => status.Name)];
        var runner = new JobRunner(folder, cohort.Options);
        jobs.Where(job => job.IsSkipped).ToList().ForEach(job => runner.Run(job, threads: 1, cancellation));
        return Arrays([.. jobs.Where(job => !active.Contains(job.Name))], slurm);
    });

    public IReadOnlyList<string> Resubmit(SlurmOptions slurm) => SlurmTask.All(folder).Any()
        ? Send(slurm, statuses => Retries(statuses, slurm))
        : throw new InputException(folder.Root, "nothing was submitted for this folder; run the participant level, with --slurm or without.");

    /// <summary>The arrays that a first submission makes.</summary>
    public IEnumerable<Submission> Arrays(IEnumerable<PlannedJob> jobs, SlurmOptions slurm) =>
        jobs.Where(job => !job.IsSkipped).Chunk(MostTasks).Select(chunk => new Submission(
            cohort.Options with
            {
                Cores = cohort.Options.Cores ?? SlurmResources.Cores,
                MemoryMegabytes = GivenMegabytes(slurm, SlurmResources.Cores) ?? chunk.Max(job => SlurmResources.Megabytes(job.PeakBytes)),
                Masks = cohort.Options.Masks is { } masks ? Path.GetFullPath(masks) : null,
            },
            slurm with { Minutes = slurm.Minutes ?? chunk.Max(job => SlurmResources.Minutes(job.PeakBytes)) },
            Environment.CurrentDirectory,
            [.. chunk.Select(Entry)]));

    private static bool IsActive(JobStatus status) => status.State is JobState.Queued or JobState.Running;

    private int? GivenMegabytes(SlurmOptions slurm, int usualCores) =>
        cohort.Options.MemoryMegabytes ?? SlurmResources.MegabytesByCore(slurm, cohort.Options.Cores ?? usualCores);

    private SubmittedJob Entry(PlannedJob job) => new(job.Name, job.Session.Subject, job.Session.Label, JobRecord.Read(folder, job.Name)?.Attempt);

    /// <summary>One array for the failures of each earlier array that need the same resources.</summary>
    private IEnumerable<Submission> Retries(IReadOnlyList<JobStatus> statuses, SlurmOptions slurm) => statuses
        .Where(status => status is { State: JobState.Failed, Task: not null })
        .SelectMany(failed => Replan(failed, statuses).Select(job =>
            (Job: job, Earlier: failed.Task!.Submission, Needs: SlurmResources.After(failed.Record.Cause, failed.Task.Submission, job.PeakBytes))))
        .DistinctBy(retry => retry.Job.Name)
        .GroupBy(retry => (
            retry.Earlier, GivenMegabytes(slurm, retry.Earlier.Options.Cores ?? 1) ?? retry.Needs.Megabytes, slurm.Minutes ?? retry.Needs.Minutes))
        .Select(alike => Again(alike.Key, slurm) with { Jobs = [.. alike.Select(retry => Entry(retry.Job))] });

    /// <summary>A job's name changes when its images were renamed, or were missing.</summary>
    private IEnumerable<PlannedJob> Replan(JobStatus failed, IReadOnlyList<JobStatus> statuses) =>
        new Cohort(folder.Dataset, folder.Root, failed.Task!.Submission.Options with { Subjects = [$"sub-{failed.Subject}"], Sessions = [] }).Plan()
            .Where(job => job.Session.Label == failed.Session && (job.Name == failed.Name || statuses.All(known => known.Name != job.Name)));

    private Submission Again((Submission Earlier, int Megabytes, int Minutes) retry, SlurmOptions slurm)
    {
        (CohortOptions options, SlurmOptions earlier, string workingFolder, _) = retry.Earlier;
        return retry.Earlier with
        {
            Options = options with
            {
                Command = cohort.Options.Command,
                Overwrite = options.Overwrite || cohort.Options.Overwrite,
                Cores = cohort.Options.Cores ?? options.Cores,
                MostAtOnce = cohort.Options.MostAtOnce ?? options.MostAtOnce,
                MemoryMegabytes = retry.Megabytes,
            },
            Slurm = new SlurmOptions
            {
                Partition = slurm.Partition ?? earlier.Partition,
                Account = slurm.Account ?? earlier.Account,
                Extra = slurm.Extra.Count > 0 ? slurm.Extra : earlier.Extra,
                Minutes = retry.Minutes,
            },
            WorkingFolder = Directory.Exists(workingFolder) ? workingFolder : Environment.CurrentDirectory,
        };
    }

    private List<string> Send(SlurmOptions slurm, Func<IReadOnlyList<JobStatus>, IEnumerable<Submission>> choose)
    {
        SlurmResources.Check(slurm, cohort.Options.MemoryMegabytes);
        if (folder.Root.Contains('\\'))
        {
            throw new InputException(folder.Root, "Slurm cannot name the logs of an array under a path with a backslash; choose another folder.");
        }

        folder.Create();
        using var held = RunLock.Take(SlurmTask.Root(folder), new RunLog(), cancellation);
        IReadOnlyList<JobStatus> statuses = new Cohort(folder.Dataset, folder.Root).Status();
        HashSet<string> chosen = [.. cohort.Selection.Subjects];
        (Submission Array, string Folder)[] sent = [.. choose(
            [.. statuses.Where(status => chosen.Contains(status.Subject) && cohort.Selection.Includes(status.Session))]).ToList().Select(SendArray)];
        List<string> ids = [.. sent.Select(each => each.Array.ArrayId)];
        if (sent is [.., var (last, place)])
        {
            IEnumerable<string> awaited = statuses.Where(IsActive).Select(status => status.Task?.Submission.ArrayId).OfType<string>().Union(ids);
            string script = Path.Combine(place, "group.sh"), dependency = $"--dependency=afterany:{string.Join(':', awaited)}";
            AtomicFile.WriteText(script, SlurmScripts.Group(folder, last));
            ids.Add(SlurmProgram.Submit(script, "group.out", last.Slurm, last.WorkingFolder, dependency).Id);
        }

        return ids;
    }

    private (Submission, string) SendArray(Submission array)
    {
        string root = SlurmTask.Root(folder);
        int last = (Directory.Exists(root) ? Directory.GetDirectories(root) : [])
            .Select(path => int.TryParse(Path.GetFileName(path), CultureInfo.InvariantCulture, out int number) ? number : 0).DefaultIfEmpty().Max();
        string place = Path.Combine(root, (last + 1).ToString(CultureInfo.InvariantCulture)), script = Path.Combine(place, "participant.sh");
        AtomicFile.WriteText(script, SlurmScripts.Participant(folder, array));
        (string id, string? cluster) = SlurmProgram.Submit(script, "%A_%a.out", array.Slurm, array.WorkingFolder);
        array = array with { ArrayId = id, Cluster = cluster };
        StoredJson.Write(Path.Combine(place, Submission.FileName), array, StoredJson.Default.Submission);
        return (array, place);
    }
}
