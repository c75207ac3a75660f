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

    /// <summary>The states that tell why a task ended, and what Slurm then writes to its log. It logs every kill as cancelled too.</summary>
    private static readonly (string State, string[] Signs)[] Endings =
    [
        ("OUT_OF_MEMORY", ["memory limit", "oom-kill", "oom_kill"]),
        ("TIMEOUT", ["DUE TO TIME LIMIT"]),
        ("PREEMPTED", ["DUE TO PREEMPTION"]),
        ("NODE_FAIL", ["DUE TO NODE FAILURE", "UNCORRECTABLE MEMORY ERROR"]),
        ("BOOT_FAIL", []),
        ("DEADLINE", []),
    ];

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
        return Ending(state, log) is { } ending ? Failure(ending, task.Submission, record)
            : record.State != JobState.NotRun ? null
            : lines is null && log.Length == 0 ? record with { State = JobState.Queued, Reason = "Slurm cannot be asked why." }
            : record.Failed(FailureCause.Stopped, $"its Slurm task ended before the pipeline started. {log.LastOrDefault() ?? state}".TrimEnd());
    }

    /// <summary>The state in which a task ended, if Slurm ended it.</summary>
    private static string? Ending(string? state, string[] log)
    {
        // A task that was requeued may add to its log, so only what follows the kill before the last one counts.
        string[] errors = [.. log.Where(line => line.Contains("error: ", StringComparison.Ordinal))];
        int[] kills = [.. errors.Index().Where(line => line.Item.Contains("CANCELLED AT", StringComparison.Ordinal)).Select(line => line.Index)];
        string[] last = kills is [.., var before, _] ? errors[(before + 1)..] : errors;
        bool IsLogged(string sign) => last.Any(line => line.Contains(sign, StringComparison.OrdinalIgnoreCase));
        return Endings.Any(ending => ending.State == state) ? state
            : Endings.FirstOrDefault(ending => ending.Signs.Any(IsLogged)).State ?? (state == "CANCELLED" || kills.Length > 0 ? "CANCELLED" : null);
    }

    private static JobRecord Failure(string ending, Submission array, JobRecord record) => ending switch
    {
        "OUT_OF_MEMORY" => record.Failed(FailureCause.Memory, $"Slurm ended it at its memory limit of {array.Options.MemoryMegabytes} MiB."),
        "TIMEOUT" => record.Failed(FailureCause.Time, $"Slurm ended it at its time limit of {array.Slurm.Minutes} min."),
        "PREEMPTED" => record.Failed(FailureCause.Stopped, "Slurm preempted it for another job; 'resubmit' goes on where it stopped."),
        "NODE_FAIL" or "BOOT_FAIL" => record.Failed(FailureCause.Stopped, "its node failed; 'resubmit' goes on where it stopped."),
        "DEADLINE" => record.Failed(FailureCause.Stopped, "Slurm could not finish it before its --deadline."),
        _ => record.Failed(FailureCause.Stopped, "it was cancelled in Slurm."),
    };

    private static string[] Tail(string path) => !File.Exists(path) || InputFile.Length(path) == 0 ? [] : InputFile.Guard(path, () =>
    {
        using FileStream file = InputFile.OpenPlain(path);
        byte[] tail = new byte[Math.Min(file.Length, TailBytes)];
        file.Seek(-tail.Length, SeekOrigin.End);
        return Encoding.UTF8.GetString(tail, 0, file.Read(tail)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    });
}
