using System.CommandLine;
using System.Runtime.InteropServices;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Groups;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;
using Gyrus.Reports.Cohorts;

namespace Gyrus.Cli.Commands.Cohorts;

/// <summary>The levels of 'gyrus bids', and what each prints.</summary>
internal sealed class CohortRun(Invocation run, Cohort cohort)
{
    private string Folders => ShellText.Line(["gyrus", "bids", cohort.Folder.Dataset, cohort.Folder.Root]);

    public void RunHere()
    {
        IReadOnlyList<PlannedJob> jobs = Plan();
        long budget = new LocalScheduler(cohort.Options).BudgetBytes;
        run.Warn(jobs.Where(job => jobs.Count > 1 && job.PeakBytes > budget)
            .Select(job => $"{job.Name} needs about {job.PeakBytes >> 20} MiB, more than the budget of {budget >> 20}, so it runs alone."));

        // Without this, the pipelines would outlive a command that is terminated.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        using var handler = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
        {
            signal.Cancel = true;
            stop.Cancel();
        });
        IReadOnlyList<JobStatus> ended = cohort.Run(jobs, run.Progress, stop.Token);
        run.Warn(ended.SelectMany(job => job.Warnings.Select(warning => $"{job.Name}: {warning}")));
        run.Output.WriteLine(
            $"{ended.Count(job => job.State == JobState.Finished)} of {ended.Count} jobs finished. For tables and a report: {Folders} group");
        ended.Where(job => job.State == JobState.Skipped).ToList().ForEach(job => run.Output.WriteLine($"{job.Name}: skipped: {job.Reason}"));
        if (ended.Where(job => job.State == JobState.Failed).ToArray() is [_, ..] failed)
        {
            string message = $"{failed.Length} of {ended.Count} jobs failed.{string.Concat(failed.Select(job => $"\n  {job.Name}: {job.Reason}"))}";
            throw failed.Any(job => job.Record.Cause == FailureCause.OwnFault)
                ? new InvalidOperationException(message)
                : new InputException(message);
        }
    }

    public void List(SlurmOptions? slurm)
    {
        IReadOnlyList<PlannedJob> jobs = Plan();
        foreach (PlannedJob job in jobs)
        {
            run.Output.WriteLine(job.Refusal is null
                ? $"{job.Name}: about {job.PeakBytes >> 20} MiB\n  gyrus {ShellText.Line(job.Arguments)}"
                : $"{job.Name}: {(job.IsSkipped ? "skipped" : "will fail")}: {job.Refusal}");
            run.Warn(job.Warnings.Select(warning => $"{job.Name}: {warning}"));
        }

        foreach (Submission array in slurm is null ? [] : new Submitter(cohort).Arrays(jobs, slurm))
        {
            run.Output.Write($"\n{SlurmScripts.Participant(cohort.Folder, array)}");
        }
    }

    public void Submit(SlurmOptions slurm)
    {
        IReadOnlyList<PlannedJob> jobs = Plan();
        run.Warn(jobs.SelectMany(job => job.Warnings.Select(warning => $"{job.Name}: {warning}")));
        Announce(new Submitter(cohort, run.Cancellation).Submit(jobs, slurm));
    }

    public void Announce(IReadOnlyList<string> ids) => run.Output.WriteLine(ids.Count == 0
        ? "There is nothing to submit."
        : $"Submitted array {string.Join(", ", ids.SkipLast(1))} and group job {ids[^1]}. To follow them: {Folders} status");

    public void Status() => TableOutput.Write(
        run,
        null,
        ["job", "state", "slurm_job", "reason"],
        cohort.Status().Select(job => new object?[] { job.Name, job.StateWord, job.SlurmJob, job.Reason.Length > 0 ? job.Reason : null }));

    public void Group()
    {
        GroupSummary summary = cohort.Summarise();
        string report = Path.Combine(cohort.Folder.Root, "index.html");
        new IndexReport(summary).Write(report, summary.Write(run.Log), cohort.Warnings);
        run.Output.WriteLine(string.Join(", ", summary.Reviews.CountBy(review => review.Word).Select(count => $"{count.Key}: {count.Value}")));
        run.Output.WriteLine($"The report is at {report}");
    }

    /// <summary>The jobs, after checking that the pipeline takes the user's options; a slip in them would fail every job alike.</summary>
    private IReadOnlyList<PlannedJob> Plan()
    {
        IReadOnlyList<PlannedJob> jobs = cohort.Plan();
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        if (cohort.Options.PipelineArguments.Count > 0 && jobs.FirstOrDefault(job => job.Arguments.Count > 0) is { } sample
            && CommandTree.BuildFor([.. sample.Arguments]).Parse(sample.Arguments, parsing).Errors is [_, ..] errors)
        {
            throw new InputException(
                $"{string.Join(' ', errors.Select(error => error.Message).Distinct())} See 'gyrus bids --help' and, for what follows --, "
                + $"'gyrus {cohort.Folder.PipelineWord} run --help'; the images, -o and --name are set for you.");
        }

        return jobs;
    }
}
