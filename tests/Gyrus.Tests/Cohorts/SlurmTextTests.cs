using System.Diagnostics;
using CsCheck;
using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

/// <summary>What is written for Slurm and read from it. No test here calls it.</summary>
public sealed class SlurmTextTests : IDisposable
{
    private static readonly Submission Array = new(
        new CohortOptions { Cores = 2, MemoryMegabytes = 1024 }, new SlurmOptions { Minutes = 40 }, ".", [new("sub-1", "1", null, null)])
    { ArrayId = "7" };

    private static readonly string[] Pieces = ["a", " ", "'", "\"", "$HOME", "`id`", "%j", "\\", "\r\n", "\n#SBATCH --hold\n", "*", "~", ";", "é"];
    private readonly Study study = new Study().With("sub-1_T1w");

    public void Dispose() => study.Dispose();

    [InstalledFact("sh")]
    public void AShellReadsAnyTextInAScriptAsItWas() =>
        Gen.Int[0, Pieces.Length - 1].Array[0, 8].ForAll(
            pieces =>
            {
                string text = string.Concat(pieces.Select(piece => Pieces[piece]));
                string script = SlurmScripts.Participant(study.Open().Folder, Array with
                {
                    Options = Array.Options with { Command = ["printf", "%s\\0"], PipelineArguments = [text] },
                    Jobs = [new(text, text, null, null)],
                });
                var start = new ProcessStartInfo("sh", ["-c", script])
                { RedirectStandardOutput = true, Environment = { ["SLURM_ARRAY_TASK_ID"] = "0" } };
                using Process shell = Process.Start(start)!;
                string[] words = shell.StandardOutput.ReadToEnd().Split('\0');
                Assert.Equal(($"sub-{text}", text, text), (words[5], words[7], words[^2]));
                Assert.DoesNotContain("\r\n", script, StringComparison.Ordinal);
                Assert.Equal(6, script.Split('\n').TakeWhile(line => line.StartsWith('#')).Count());
            },
            count: 25);

    [Theory]
    [InlineData("7_0|TIMEOUT|TimeLimit", "", 1024, 80)]
    [InlineData("", "slurmstepd: error: *** JOB 8 ON node CANCELLED AT 2025-01-01T00:00:00 DUE TO TIME LIMIT ***", 1024, 80)]
    [InlineData("7_0|OUT_OF_MEMORY|OutOfMemory", "", 2048, 40)]
    [InlineData("", "slurmstepd: error: Detected 1 oom_kill event in StepId=8.batch.", 2048, 40)]
    [InlineData("7_0|CANCELLED|None", "sub-oom-kill: started", 1024, 40)]
    [InlineData("", "exec: gyrus: not found", 1024, 40)]
    public void AnotherAttemptGetsMoreOfWhatRanOut(string queue, string log, int megabytes, int minutes)
    {
        var task = new SlurmTask(Array, 0, study.Root);
        AtomicFile.WriteText(task.LogPath, log);
        JobRecord ended = new SlurmQueue([queue]).Explain(task, new JobRecord("sub-1", "1", null, JobState.NotRun))!;
        Assert.Equal(JobState.Failed, ended.State);
        Assert.Equal((megabytes, minutes), SlurmResources.After(ended.Cause, Array, peakBytes: 100 << 20));
    }

    [Theory]
    [InlineData("PREEMPTED", "", "preempted")]
    [InlineData("CANCELLED", " DUE TO PREEMPTION", "preempted")]
    [InlineData("NODE_FAIL", "", "node failed")]
    [InlineData("", " DUE TO NODE FAILURE, SEE SLURMCTLD LOG FOR DETAILS", "node failed")]
    [InlineData("", " DUE TO PREEMPTION;", "cancelled")]
    [InlineData("", " DUE TO NODE FAILURE; DUE TO TIME LIMIT", "time limit")]
    public void TheLastKillIsToldByItsCause(string state, string causes, string reason)
    {
        var task = new SlurmTask(Array, 0, study.Root);
        File.WriteAllLines(
            task.LogPath, causes.Split(';').Select(cause => $"slurmstepd: error: *** JOB 8 ON node CANCELLED AT 2025-01-01{cause} ***"));
        Assert.Contains(reason, new SlurmQueue([$"7_0|{state}|None"]).Explain(task, new JobRecord("sub-1", "1", null, JobState.Running))!.Reason);
    }

    [Fact]
    public void MemoryByTheCoreTakesThePlaceOfOursAndGrowsAsOursDoes()
    {
        Cohort cohort = study.Open(new CohortOptions { Cores = 3 });
        var slurm = new SlurmOptions { Extra = ["--mem-per-cpu=2G"] };
        Submission array = new Submitter(cohort).Arrays(cohort.Plan(), slurm).Single();
        Assert.Matches("--cpus-per-task=3\n#SBATCH --mem-per-cpu=2048M\n#SBATCH --time", SlurmScripts.Participant(cohort.Folder, array));
        Assert.Equal("--mem-per-cpu=4096M", SlurmResources.MemoryOption(slurm, SlurmResources.After(FailureCause.Memory, array, 0).Megabytes, 3));
        Assert.Throws<InputException>(() => SlurmResources.Check(slurm, megabytes: 100));
    }

    [Theory]
    [InlineData("90", 90)]
    [InlineData("1:30", 2)]
    [InlineData("1:30:00", 90)]
    [InlineData("1-2", 1560)]
    [InlineData("1-00:30", 1470)]
    [InlineData("0", null)]
    [InlineData("1.5", null)]
    public void TimesAreReadAsSlurmReadsThem(string text, int? minutes) => Assert.Equal(minutes, SlurmResources.ParseMinutes(text));

    [Theory]
    [InlineData("--mem=8G")]
    [InlineData("-t10")]
    [InlineData("--array=1")]
    [InlineData("script.sh")]
    [InlineData("--arr=1")]
    [InlineData("--mem-per-gpu=1G")]
    [InlineData("--mem-per-cpu=lots")]
    public void OptionsThatWouldUndoOursAreRefused(string option) =>
        Assert.Throws<InputException>(() => SlurmResources.Check(new SlurmOptions { Extra = ["--time-min=5", option] }));

    [Fact]
    public void ALargeCohortIsSplitIntoArraysThatSlurmTakes()
    {
        Cohort cohort = study.Open();
        Assert.Equal([1000, 1], new Submitter(cohort).Arrays(Enumerable.Repeat(cohort.Plan()[0], 1001), new()).Select(array => array.Jobs.Count));
    }
}
