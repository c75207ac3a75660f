using System.Text.RegularExpressions;
using Gyrus.Cli.Hosting;

namespace Gyrus.Tests.Cohorts;

public sealed class SlurmClusterTests : IDisposable
{
    private const string Odd = "o'neil \"$HOME\" %j\n#SBATCH --hold";
    private static readonly string[] Quick = ["--", "--resolution", "2"];
    private readonly Study study = new($"a {Odd} 5%");

    public void Dispose() => study.Dispose();

    [SlurmFact]
    public void ThreeSubjectsWithOneCorruptGiveTheSameBytesLocallyAndThroughSlurm()
    {
        study.WithFetus("1").WithFetus("2", isCorrupt: true).WithFetus(Odd, firstStack: 1);
        string local = study["derivatives/gyrus-local"];
        Assert.Equal(2, TestCluster.Gyrus(["bids", study.Root, local, "participant", "--pipeline", "fetal", "--n-cpus", "3", .. Quick]).Status);
        Assert.Equal(0, TestCluster.Gyrus("bids", study.Root, local, "group").Status);

        Bids(["participant", "--pipeline", "fetal", "--slurm", "--account", Odd, $"--sbatch-option=--comment={Odd}", .. Quick]);
        TestCluster.AwaitEmptyQueue();

        Assert.Matches(@"sub-1\tfinished\t\d+_0\tn/a\nsub-2\tfailed\t\d+_1\t(?s:.*)cut short(?s:.*)--hold""\tfinished", Bids("status"));
        Assert.Contains("index.html", Results(local));
        Assert.Contains($"sub-{Odd}/anat/sub-{Odd}_desc-recon_T2w.nii.gz", Results(local));
        Assert.Equal(Results(local), Results(study.Output));
        Assert.All(Results(local), file =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(local, file)), File.ReadAllBytes(Path.Combine(study.Output, file))));
    }

    [SlurmFact]
    public void AJobThatWasCancelledAndThenRanOutOfMemoryIsResubmittedUntilItFinishes()
    {
        study.WithFetus("1");
        string[] submit = ["participant", "--pipeline", "fetal", "--slurm", "--mem-mb", "20", "--time", "5"];
        Assert.Contains("partition", TestCluster.Gyrus(["bids", study.Root, study.Output, .. submit, "--partition", "absent"]).Text);
        Assert.Contains("sub-1\tnot-run", Bids("status"));

        string[] ids = [.. Regex.Matches(Bids([.. submit, "--partition", "closed", .. Quick]), @"(?<=array |job )\d+").Select(id => id.Value)];
        Assert.Contains($"sub-1\tqueued\t{ids[0]}_0", Bids("status"));
        Assert.Contains($"afterany:{ids[0]}", TestCluster.Run("squeue", "--format=%E", $"--jobs={ids[1]}").Text);
        Assert.Contains("nothing to submit", Bids(submit));
        TestCluster.Run(["scancel", .. ids]);
        Assert.Matches("sub-1\tfailed.*cancelled", Bids("status"));

        Bids("resubmit", "--partition", "main");
        TestCluster.AwaitEmptyQueue();
        Assert.Matches("sub-1\tfailed.*20 MiB", study.Read("group/jobs.tsv"));

        Bids("resubmit");
        TestCluster.AwaitEmptyQueue();
        Assert.Matches(@"(?s)--mem=512M\n#SBATCH --time=5\n.*--resolution 2\n", study.Read("logs/slurm/4/participant.sh"));
        Assert.Contains("sub-1\t", study.Read("group/volume_ml.tsv"));
        Assert.Contains("nothing to submit", Bids("resubmit"));
    }

    [SlurmFact]
    public void TheUsersVariablesDoNotOverrideWhatAJobAsksFor()
    {
        string[] variables = ["SBATCH_ARRAY_INX=5-9", "SBATCH_TIMELIMIT=1", "SBATCH_MEM_PER_NODE=10", "SBATCH_PARTITION=closed"];
        (int status, string text) = TestCluster.Run(
        [
            "env", .. variables, .. ThisProgram.Words, "bids", study.With("sub-1_T1w").Root, study.Output, "participant", "--slurm",
            "--time", "7", "--sbatch-option=--mem-per-cpu=300",
        ]);
        Assert.True(status == 0, text);
        string[] ids = [.. Regex.Matches(text, @"(?<=array |job )\d+").Select(id => id.Value)];
        string asked = TestCluster.Run("squeue", "--noheader", "--array", "--sort=i", "--format=%K %l %m %P", $"--jobs={ids[0]},{ids[1]}").Text;
        TestCluster.Run(["scancel", .. ids]);
        Assert.Equal("0 7:00 300M closed\nN/A 30:00 2G closed", asked);
    }

    /// <summary>Every file but the logs and the run records, which hold times.</summary>
    private static string[] Results(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(folder, file))
            .Where(file => !file.StartsWith("logs", StringComparison.Ordinal) && !file.EndsWith(".run.json", StringComparison.Ordinal)).Order(),
    ];

    private string Bids(params string[] arguments)
    {
        (int status, string text) = TestCluster.Gyrus(["bids", study.Root, study.Output, .. arguments]);
        Assert.True(status == 0, text);
        return text;
    }
}
