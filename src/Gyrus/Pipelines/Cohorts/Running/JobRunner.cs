using System.Diagnostics;
using System.Globalization;
using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts.Planning;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>Runs a job as a child process and records how it ended. This is the same on a laptop and in a Slurm task.</summary>
internal sealed class JobRunner(DerivativeFolder folder, CohortOptions options, IProgress<ProgressUpdate>? progress = null)
{
    private const int UsersFault = 2, Interrupted = 130, Killed = 137, Terminated = 143;
    private static readonly string[] MemoryComplaints = ["there is not enough memory", " of memory, but "];

    /// <summary>Notes one of a session's several jobs, so that it is listed even if the command is stopped before its turn.</summary>
    public void Expect(PlannedJob job)
    {
        if (job.Name != job.Session.Name && !File.Exists(JobRecord.PathOf(folder, job.Name)))
        {
            RunLock.Quietly(() => Blank(job).Write(folder));
        }
    }

    public JobRecord Run(PlannedJob job, int threads, CancellationToken cancellation)
    {
        JobRecord record = Blank(job) with
        {
            State = JobState.Running,
            Warnings = job.Warnings,
            Attempt = Guid.NewGuid(),
            SlurmTask = Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } array
                ? $"{array}_{Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")}"
                : null,
        };
        try
        {
            using var held = RunLock.Take(JobRecord.PathOf(folder, job.Name), new RunLog(print: note => progress.Report(note)), cancellation);
            record = record with { Links = JobRecord.Read(folder, job.Name)?.Links ?? [] };
            record.Write(folder);
            record = Shortened(Attempt(job, record, threads, cancellation));
            record.Write(folder);
            return record;
        }
        catch (InputException fault)
        {
            return record.Failed(FailureCause.Input, fault.Message);
        }
    }

    private JobRecord Blank(PlannedJob job) => new(job.Name, job.Session.Subject, job.Session.Label, JobState.NotRun)
    {
        Sources = [.. job.Sources.Select(image => Path.GetRelativePath(folder.Dataset, image.Path).Replace(Path.DirectorySeparatorChar, '/'))],
    };

    /// <summary>Names the data set's files from its top, so that lists of failures are short and hold when it moves.</summary>
    private JobRecord Shortened(JobRecord record)
    {
        string Short(string text) => text.Replace(folder.Dataset + Path.DirectorySeparatorChar + "sub-", "sub-", StringComparison.Ordinal);
        return record with { Reason = Short(record.Reason), Warnings = [.. record.Warnings.Select(Short)] };
    }

    private JobRecord Attempt(PlannedJob job, JobRecord record, int threads, CancellationToken cancellation)
    {
        if (job.Refusal is { } refusal)
        {
            AtomicFile.WriteText(folder.LogOf(job.Name), refusal + "\n");
            return job.IsSkipped ? record with { State = JobState.Skipped, Reason = refusal } : record.Failed(FailureCause.Input, refusal);
        }

        try
        {
            var links = new DerivativeLinks(folder, record);
            links.AdoptEdits();
            (int code, string message, List<string> setAside) = Execute(job, threads, cancellation);
            record = record with { Warnings = [.. record.Warnings, .. setAside, .. links.IgnoredEdits()] };
            return code == 0 ? Finish(record, links) : Failure(record, code, message);
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return record.Failed(FailureCause.Input, fault.Message);
        }
    }

    private (int Code, string Message, List<string> SetAside) Execute(PlannedJob job, int threads, CancellationToken cancellation)
    {
        string[] limit = options.PipelineArguments.Any(word => word.Split('=')[0] == "--threads")
            ? []
            : ["--threads", threads.ToString(CultureInfo.InvariantCulture)];
        string[] words = [.. options.Command, .. job.Arguments, .. limit];
        using var log = new JobLog(folder.LogOf(job.Name));
        log.Write(ShellText.Line(words));
        int code = ChildProcess.Run(new ProcessStartInfo(words[0], words[1..]), log.Write, log.Write, cancellation);
        return (code, log.LastMessage, log.SetAside);
    }

    private JobRecord Finish(JobRecord record, DerivativeLinks links)
    {
        if (folder.ReadRun(record) is not { Complete: true } run)
        {
            return record.Failed(FailureCause.Input, "the pipeline ended without recording any result.");
        }

        (DerivativeLink[] made, string[] warnings) = links.Publish(run.Outputs);
        return record with { State = JobState.Finished, Links = made, Warnings = [.. record.Warnings.Union(run.Warnings ?? []), .. warnings] };
    }

    private static JobRecord Failure(JobRecord record, int code, string message) => code switch
    {
        UsersFault when MemoryComplaints.Any(words => message.Contains(words, StringComparison.Ordinal)) =>
            record.Failed(FailureCause.Memory, record.SlurmTask is null ? message : $"{message} The level 'resubmit' asks for more by itself."),
        UsersFault => record.Failed(FailureCause.Input, message),
        Killed => record.Failed(FailureCause.Memory, "the pipeline was killed, most likely for want of memory."),
        Interrupted or Terminated => record.Failed(FailureCause.Stopped, "the pipeline was stopped before it finished."),
        _ => record.Failed(FailureCause.OwnFault, $"the pipeline crashed with exit code {code}; see logs/{record.Name}.log."),
    };
}
