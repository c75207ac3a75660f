using System.Diagnostics;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

/// <summary>Real processes that are killed, run out of disk, or race each other.</summary>
public sealed class InterruptionTests : IDisposable
{
    private static readonly Lazy<string[]> Uninterrupted = new(() =>
    {
        using var other = new Scratch();
        CommandLine.Succeeds(Folders.FetalRun(other.Folder));
        return Folders.Contents(other.Folder);
    });

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [InstalledFact("sh")]
    public void AKilledRunLeavesOnlyWholeFilesAndCompletesToTheSameBytes()
    {
        (string Signal, string Pattern)[] moments = [("TERM", "*.lock"), ("KILL", "*.partial"), ("KILL", "x_measures.tsv")];
        foreach ((string signal, string pattern) in moments)
        {
            using var run = new GyrusProcess(Folders.FetalRun(scratch.Folder));
            int status = run.SignalWhen(signal, () => Directory.GetFiles(scratch.Folder, pattern).Length > 0).Wait().Status;
            Assert.True(status != 0 || pattern != "*.lock");
            AssertOnlyWholeFiles();
        }

        AssertCompletes();
    }

    [InstalledFact("bash")]
    public void ARunThatHitsTheFileSizeLimitSaysSoAndCompletesLater()
    {
        // The runtime maps its code through a file, which the limit would break.
        using var run = new GyrusProcess(
            Folders.FetalRun(scratch.Folder), "bash", "-c", "trap '' XFSZ; ulimit -f 100; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "bash");
        AssertOutOfDisk(run);
    }

    [MountFact]
    public void ARunOnAFullDiskSaysSoAndCompletesLater()
    {
        using var small = new Scratch();
        const string Script =
            "mount -t tmpfs -o size=24k none \"$1\" || exit; from=$1 to=$2; shift 2; \"$@\"; s=$?; cp -a \"$from/.\" \"$to\"; exit $s";
        using var run = new GyrusProcess(Folders.FetalRun(small.Folder), "unshare", "-rm", "sh", "-c", Script, "sh", small.Folder, scratch.Folder);
        AssertOutOfDisk(run);
    }

    [InstalledTheory("env")]
    [InlineData("DOTNET_SYSTEM_IO_DISABLEFILELOCKING=0")]
    [InlineData("DOTNET_SYSTEM_IO_DISABLEFILELOCKING=1")]
    public void OfTwoDifferentRunsAtOnceOneWinsWhole(string locking)
    {
        object[] Reorient(string axes) => ["image", "reorient", Path.Combine(Folders.Released, "dwi.nii.gz"), "--axes", axes, "-o", scratch["a.hdr"]];
        RunLock gate = RunLock.Take(scratch["a.hdr.run.json"], new RunLog(), default);
        using GyrusProcess first = new(Reorient("LPS"), "env", locking), second = new(Reorient("RSA"), "env", locking);
        SpinWait.SpinUntil(() => first.HasEnded || second.HasEnded || (first.Said("waiting") && second.Said("waiting")));
        Assert.False(first.HasEnded || second.HasEnded);
        gate.Dispose();

        int[] statuses = [first.Wait().Status, second.Wait().Status];
        Assert.Equal([0, 2], statuses.Order());
        string[] raced = Folders.Contents(scratch.Folder);
        CommandLine.Succeeds(Reorient(statuses[0] == 0 ? "LPS" : "RSA"));
        Assert.Equal(raced, Folders.Contents(scratch.Folder));
        Assert.DoesNotContain(raced, name => name[0] == '.');
    }

    [Fact]
    public void OfTwoEqualRunsAtOnceBothSucceed()
    {
        using GyrusProcess first = new(Folders.FetalRun(scratch.Folder)), second = new(Folders.FetalRun(scratch.Folder));
        Assert.Equal((0, 0), (first.Wait().Status, second.Wait().Status));
        Assert.Equal(Uninterrupted.Value, Folders.Contents(scratch.Folder));
    }

    private void AssertOutOfDisk(GyrusProcess run)
    {
        (int status, string error) = run.Wait();
        Assert.True(status == 2 && error.Contains("cannot be written", StringComparison.Ordinal), error);
        Assert.False(File.Exists(scratch["x_report.html"]) || RunRecord.TryRead(scratch["x_fetal-run.run.json"]) is { Complete: true });
        AssertOnlyWholeFiles();
        AssertCompletes();
    }

    private void AssertOnlyWholeFiles() =>
        Assert.Empty(Folders.Contents(scratch.Folder).Where(name => name[0] != '.').Except(Uninterrupted.Value));

    private void AssertCompletes()
    {
        CommandLine.Succeeds(Folders.FetalRun(scratch.Folder));
        Assert.Equal(Uninterrupted.Value, Folders.Contents(scratch.Folder));
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class MountFactAttribute : FactAttribute
    {
        public MountFactAttribute() =>
            Skip = Installed.ReasonToSkip("unshare") ?? (CanMount() ? null : "this user may not mount a tmpfs in a namespace of its own.");

        private static bool CanMount()
        {
            using Process probe = Process.Start(
                new ProcessStartInfo("unshare", ["-rm", "mount", "-t", "tmpfs", "none", AppContext.BaseDirectory]) { RedirectStandardError = true })!;
            probe.WaitForExit();
            return probe.ExitCode == 0;
        }
    }
}
