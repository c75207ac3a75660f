using Gyrus.Formats.Bids;
using Gyrus.Pipelines.Cohorts.Groups;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;

namespace Gyrus.Pipelines.Cohorts;

/// <summary>Runs a pipeline over a BIDS data set, here or through Slurm, and gathers its measures. A failure stops no other job.</summary>
public sealed class Cohort
{
    /// <summary>Checks the folders and the selection, and writes nothing.</summary>
    /// <param name="dataset">The top folder of a BIDS data set.</param>
    /// <param name="output">The folder of the derivatives.</param>
    /// <param name="options">What to run, and on which subjects.</param>
    public Cohort(string dataset, string output, CohortOptions? options = null)
    {
        Options = options ?? new CohortOptions();
        if (Options.Cores < 1 || Options.MemoryMegabytes < 1 || Options.MostAtOnce < 1 || Options.Command.Count == 0)
        {
            throw new InputException("a cohort needs a command, and at least one core, one MiB and one job at a time.");
        }

        var layout = BidsLayout.Open(dataset);
        Folder = new DerivativeFolder(output, layout.Root, Options.Pipeline);
        Selection = new Selection(layout, Options);
    }

    /// <summary>The subjects, sessions and images that get no job because of their names or places. Each job has its own warnings too.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Selection.Strays()];

    internal CohortOptions Options { get; }

    internal DerivativeFolder Folder { get; }

    internal Selection Selection { get; }

    /// <summary>Runs the jobs on this machine, as many at a time as its cores and memory allow, and returns how each ended.</summary>
    public IReadOnlyList<JobStatus> Run(IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        Run(Plan(), progress, cancellation);

    /// <summary>
    /// Submits the jobs that are not queued or running already as a Slurm array, and a job for the group level that follows it.
    /// Returns the identifiers of the arrays and, last, of that job; none if there was nothing to submit.
    /// </summary>
    public IReadOnlyList<string> Submit(SlurmOptions? slurm = null, CancellationToken cancellation = default) =>
        new Submitter(this, cancellation).Submit(Plan(), slurm ?? new SlurmOptions());

    /// <summary>
    /// As <see cref="Submit"/>, for the submitted jobs that failed, with the settings that they had. Those that ran out of memory or time
    /// get twice as much. Resources that are set in the options take precedence.
    /// </summary>
    public IReadOnlyList<string> Resubmit(SlurmOptions? slurm = null, CancellationToken cancellation = default) =>
        new Submitter(this, cancellation).Resubmit(slurm ?? new SlurmOptions());

    /// <summary>The state of each job, wherever it runs.</summary>
    public IReadOnlyList<JobStatus> Status() => new StatusReader(Folder, Selection).Read(needsQueue: true);

    /// <summary>Writes one table for each measure of the finished jobs, and one of all jobs, the doubtful first. Returns their paths.</summary>
    public IReadOnlyList<string> WriteGroupTables() => Summarise().Write(new RunLog());

    internal IReadOnlyList<PlannedJob> Plan() => new JobPlanner(Folder, Options).Plan(Selection);

    internal IReadOnlyList<JobStatus> Run(IReadOnlyList<PlannedJob> jobs, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Folder.Create();
        var runner = new JobRunner(Folder, Options, progress);
        jobs.ToList().ForEach(runner.Expect);
        int ended = 0;
        return new LocalScheduler(Options).Run([.. jobs.Select(job => job.PeakBytes)], RunOne, cancellation);

        JobStatus RunOne(int index, int threads)
        {
            progress.Report($"{jobs[index].Name}: started", (double)ended / jobs.Count);
            var status = new JobStatus(runner.Run(jobs[index], threads, cancellation));
            int count = Interlocked.Increment(ref ended);
            progress.Report($"{status.Name}: {status.StateWord} ({count} of {jobs.Count})", (double)count / jobs.Count);
            return status;
        }
    }

    internal GroupSummary Summarise() => Folder.Exists
        ? new GroupSummary(Folder, new StatusReader(Folder, Selection).Read(needsQueue: false))
        : throw new InputException(Folder.Root, "there are no results here; run the participant level first.");
}
