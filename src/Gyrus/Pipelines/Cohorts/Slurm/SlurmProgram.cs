using System.Diagnostics;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>Calls Slurm's client programs.</summary>
internal static class SlurmProgram
{
    /// <summary>Submits a script. Users' text goes on the command line, since #SBATCH lines have no quoting for some characters.</summary>
    public static (string Id, string? Cluster) Submit(string script, string logName, SlurmOptions slurm, string workingFolder, params string[] more)
    {
        string[] arguments =
        [
            .. slurm.Extra,
            .. slurm.Partition is null ? [] : new[] { $"--partition={slurm.Partition}" },
            .. slurm.Account is null ? [] : new[] { $"--account={slurm.Account}" },
            $"--output={Path.GetDirectoryName(script)!.Replace("%", "%%", StringComparison.Ordinal)}/{logName}",
            .. more, "--parsable", script,
        ];
        List<string> answer = Run(new ProcessStartInfo("sbatch", arguments) { WorkingDirectory = workingFolder });
        return answer.Select(line => line.Split(';')).LastOrDefault(parts => parts[0].Length > 0 && parts[0].All(char.IsAsciiDigit)) is { } job
            ? (job[0], job.ElementAtOrDefault(1))
            : throw new InputException("sbatch", $"no job number came back. {string.Join(' ', answer)}");
    }

    /// <summary>A line of "task|state|reason" for each task of the arrays that Slurm still remembers.</summary>
    public static IEnumerable<string> List(IEnumerable<string> arrays, string? cluster)
    {
        string[] arguments = ["--noheader", "--array", "--all", "--states=all", "--format=%i|%T|%r", $"--jobs={string.Join(',', arrays)}"];
        var start = new ProcessStartInfo("squeue", cluster is null ? arguments : [.. arguments, $"--clusters={cluster}"]);

        // A user's default filters would hide tasks.
        start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        try
        {
            return Run(start);
        }
        catch (InputException refusal) when (refusal.Message.Contains("Invalid job id", StringComparison.Ordinal))
        {
            return [];
        }
    }

    private static List<string> Run(ProcessStartInfo start)
    {
        List<string> output = [], errors = [];
        return ChildProcess.Run(start, output.Add, errors.Add, CancellationToken.None) == 0
            ? output
            : throw new InputException(start.FileName, string.Join(' ', errors).Replace($"{start.FileName}: error: ", "", StringComparison.Ordinal));
    }
}
