using System.Diagnostics;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Tests.Cohorts;

/// <summary>Runs programs against the cluster of eng/test-slurm, and against no other.</summary>
internal static class TestCluster
{
    private static readonly string Configuration = Path.Combine(Environment.GetEnvironmentVariable("GYRUS_TEST_SLURM") ?? "absent", "slurm.conf");

    public static string? ReasonToSkip => File.Exists(Configuration) && File.ReadLines(Configuration).Contains("ClusterName=gyrus-test")
        ? null
        : "There is no test cluster; start one with: export GYRUS_TEST_SLURM=$(eng/test-slurm start)";

    public static (int Status, string Text) Gyrus(params string[] arguments) => Run([.. ThisProgram.Words, .. arguments]);

    public static (int Status, string Text) Run(params string[] words)
    {
        Assert.Null(ReasonToSkip);
        var start = new ProcessStartInfo(words[0], words[1..]);
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SLURM" or "SBATCH" or "SQUEUE" or "SCANCEL").ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["SLURM_CONF"] = Configuration;
        List<string> lines = [];
        return (ChildProcess.Run(start, lines.Add, lines.Add, default), string.Join('\n', lines));
    }

    public static void AwaitEmptyQueue()
    {
        const int PollMilliseconds = 200, MostPolls = 3000;
        for (int poll = 0; Run("squeue", "--noheader").Text is { Length: > 0 } queue; poll++)
        {
            Assert.True(poll < MostPolls, queue);
            Thread.Sleep(PollMilliseconds);
        }
    }
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class SlurmFactAttribute : FactAttribute
{
    public SlurmFactAttribute() => Skip = TestCluster.ReasonToSkip;
}
