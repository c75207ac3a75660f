using System.Text;
using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>What Slurm says of tasks. It forgets them minutes after they end, and may keep no accounts, so their logs are read too.</summary>
/// <param name="lines">As from <see cref="SlurmProgram.List"/>; null if the queue is out of reach.</param>
internal sealed class SlurmQueue(IEnumerable<string>? lines)
{
    private const int TailBytes = 16 << 10;

    private static readonly string[] Ended =
        ["BOOT_FAIL", "CANCELLED", "COMPLETED", "COMPLETING", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"];

    private readonly ILookup<string, string[]> rows =
        (lines ?? []).Select(line => line.Trim().Split('|', 3)).Where(row => row.Length == 3).ToLookup(row => row[0]);

    public static SlurmQueue Read(IEnumerable<Submission> submissions, bool isNeeded)
    {
        try
        {
            return new SlurmQueue(
                [.. submissions.GroupBy(array => array.Cluster, array => array.ArrayId).SelectMany(ids => SlurmProgram.List(ids, ids.Key))]);
        }
        catch (InputException) when (!isNeeded)
        {
            return new SlurmQueue(null);
        }
    }

    /// <summary>Null if the task has ended.</summary>
    public (JobState State, string Reason)? Activity(SlurmTask task) => rows[task.Id].FirstOrDefault() switch
    {
        [_, "RUNNING", _] => (JobState.Running, ""),
        [_, var state, var reason] when !Ended.Contains(state) => (JobState.Queued, reason == "None" ? "" : reason),
        _ => null,
    };

    /// <summary>Why a task ended without finishing; null if Slurm adds nothing to the job's own record.</summary>
    public JobRecord? Explain(SlurmTask task, JobRecord record)
    {
        string? state = rows[task.Id].FirstOrDefault()?[1];
        string[] log = Tail(task.LogPath);
        bool Logged(params string[] signs) => log.Any(line => line.Contains("error: ", StringComparison.Ordinal)
            && signs.Any(sign => line.Contains(sign, StringComparison.OrdinalIgnoreCase)));
        return state == "OUT_OF_MEMORY" || Logged("memory limit", "oom-kill", "oom_kill")
            ? record.Failed(FailureCause.Memory, $"Slurm ended it at its memory limit of {task.Submission.Options.MemoryMegabytes} MiB.")
            : state == "TIMEOUT" || Logged("DUE TO TIME LIMIT")
            ? record.Failed(FailureCause.Time, $"Slurm ended it at its time limit of {task.Submission.Slurm.Minutes} min.")
            : state == "CANCELLED" || Logged("CANCELLED AT") ? record.Failed(FailureCause.Stopped, "it was cancelled in Slurm.")
            : record.State != JobState.NotRun ? null
            : lines is null && log.Length == 0 ? record with { State = JobState.Queued, Reason = "Slurm cannot be asked why." }
            : record.Failed(FailureCause.Stopped, $"its Slurm task ended before the pipeline started. {log.LastOrDefault() ?? state}".TrimEnd());
    }

    private static string[] Tail(string path) => !File.Exists(path) || InputFile.Length(path) == 0 ? [] : InputFile.Guard(path, () =>
    {
        using FileStream file = InputFile.OpenPlain(path);
        byte[] tail = new byte[Math.Min(file.Length, TailBytes)];
        file.Seek(-tail.Length, SeekOrigin.End);
        return Encoding.UTF8.GetString(tail, 0, file.Read(tail)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    });
}
