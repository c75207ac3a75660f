using System.Diagnostics;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>Calls Slurm's client programs.</summary>
internal static class SlurmProgram
{
    /// <summary>
    /// The starts of the variables that would override our #SBATCH lines, make sbatch wait, hide the logs or the environment from us, or
    /// tell a task the memory of the job that submitted it. Others, such as SBATCH_ACCOUNT, are the user's to set.
    /// </summary>
    private static readonly string[] Overriding =
    [
        "SBATCH_ARRAY_INX", "SBATCH_CPUS_PER_", "SBATCH_ERROR", "SBATCH_EXPORT", "SBATCH_JOB_NAME", "SBATCH_MEM_PER_", "SBATCH_OUTPUT",
        "SBATCH_TIMELIMIT", "SBATCH_WAIT", "SLURM_MEM_PER_",
    ];

    /// <summary>Submits a script. Users' text goes on the command line, since #SBATCH lines have no quoting for some characters.</summary>
    public static (string Id, string? Cluster) Submit(string script, string logName, SlurmOptions slurm, string workingFolder, params string[] more)
    {
        string[] arguments =
        [
            .. slurm.Extra.Where(word => !SlurmResources.IsMemoryPerCore(word)),
            .. slurm.Partition is null ? [] : new[] { $"--partition={slurm.Partition}" },
            .. slurm.Account is null ? [] : new[] { $"--account={slurm.Account}" },
            $"--output={Path.GetDirectoryName(script)!.Replace("%", "%%", StringComparison.Ordinal)}/{logName}",
            .. more, "--parsable", script,
        ];
        List<string> answer = Run(new ProcessStartInfo("sbatch", arguments) { WorkingDirectory = workingFolder }, Overriding);
        return answer.Select(line => line.Split(';')).LastOrDefault(parts => parts[0].Length > 0 && parts[0].All(char.IsAsciiDigit)) is { } job
            ? (job[0], job.ElementAtOrDefault(1))
            : throw new InputException("sbatch", $"no job number came back. {string.Join(' ', answer)}");
    }

    /// <summary>A line of "task|state|reason" for each task of the arrays that Slurm still remembers.</summary>
    public static IEnumerable<string> List(IEnumerable<string> arrays, string? cluster)
    {
        string[] arguments = ["--noheader", "--array", "--all", "--states=all", "--format=%i|%T|%r", $"--jobs={string.Join(',', arrays)}"];
        var start = new ProcessStartInfo("squeue", cluster is null ? arguments : [.. arguments, $"--clusters={cluster}"]);
        try
        {
            // A user's default filters would hide tasks.
            return Run(start, ["SQUEUE_"]);
        }
        catch (InputException refusal) when (refusal.Message.Contains("Invalid job id", StringComparison.Ordinal))
        {
            return [];
        }
    }

    private static List<string> Run(ProcessStartInfo start, string[] unset)
    {
        start.Environment.Keys.Where(name => unset.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))).ToList()
            .ForEach(name => start.Environment.Remove(name));
        List<string> output = [], errors = [];
        return ChildProcess.Run(start, output.Add, errors.Add, CancellationToken.None) == 0
            ? output
            : throw new InputException(start.FileName, string.Join(' ', errors).Replace($"{start.FileName}: error: ", "", StringComparison.Ordinal));
    }
}
