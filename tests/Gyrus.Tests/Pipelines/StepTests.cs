using CsCheck;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class StepTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ToyPipeline toy;
    private readonly string[] finished;

    public StepTests()
    {
        toy = new ToyPipeline(scratch.Folder);
        toy.Run();
        finished = Folders.Contents(scratch.Folder);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnUnchangedRunWritesNothingAndRepeatsItsWarnings() =>
        Assert.Empty(Folders.WrittenBy(scratch.Folder, () => Assert.Equal(("", "warning: a doubt"), toy.Run())));

    [Fact]
    public void AChangeNeedsOverwriteAndRepeatsOnlyWhatDependsOnIt()
    {
        Assert.Contains("'factor' differs", Assert.Throws<InputException>(() => (toy with { Factor = 5 }).Run()).Message);
        Assert.Equal("count report", (toy with { Factor = 5, Overwrite = true }).Run().Steps);
        Assert.Equal("15", File.ReadAllText(toy.Report));
        Assert.Equal("", (toy with { Factor = 5 }).Run().Steps);
    }

    [Fact]
    public void AFileThatIsDeletedOrCutAnywhereIsMadeAgain()
    {
        byte[] whole = File.ReadAllBytes(toy.Mask);
        foreach (int length in new[] { 0, 5, 20, whole.Length / 2, whole.Length - 10, whole.Length - 8, whole.Length - 1 })
        {
            File.WriteAllBytes(toy.Mask, whole[..length]);
            Assert.Equal("mask", toy.Run().Steps);
            Assert.Equal(finished, Folders.Contents(scratch.Folder));
        }

        File.Delete(scratch["x_count.txt"]);
        Assert.Equal("count", toy.Run().Steps);
        Assert.Equal(finished, Folders.Contents(scratch.Folder));
    }

    [Fact]
    public void LostStateIsComputedAgainOnlyWhenItIsNeeded()
    {
        File.WriteAllText(scratch[".x_toy.state/mask.state"], "damaged");
        Assert.Equal("", toy.Run().Steps);
        File.Delete(scratch["x_count.txt"]);
        Assert.Equal("count mask", toy.Run().Steps);
        Assert.Equal(finished, Folders.Contents(scratch.Folder));
        Assert.Equal(["a doubt"], RunRecord.TryRead(toy.Record)!.Warnings);
    }

    [Fact]
    public void AReplacementThatStopsLeavesNoReportAndGoesOnWithoutOverwrite()
    {
        ToyPipeline other = toy with { Size = 5 };
        Assert.Throws<TimeoutException>(() => (other with { Overwrite = true, OnStep = StopAtCount }).Run());
        Assert.False(File.Exists(toy.Report) || RunRecord.TryRead(toy.Record)!.Complete);
        Assert.Equal("count report", other.Run().Steps);
        Assert.Equal("10", File.ReadAllText(toy.Report));
    }

    [Fact]
    public void AnyRunOfChangesAndFailuresEndsAsAFreshRunDoes() => Gen.Select(Gen.Int[2, 4], Gen.Int[1, 2], Gen.Bool).Array[3].ForAll(
        attempts =>
        {
            foreach ((int size, int factor, bool stops) in attempts)
            {
                ToyPipeline other = toy with { Size = size, Factor = factor, Overwrite = true };
                Exception? stop = Record.Exception(() => (stops ? other with { OnStep = StopAtCount } : other).Run());
                Assert.True(stop is null or TimeoutException, stop?.ToString());
            }

            (toy with { Overwrite = true }).Run();
            Assert.Equal(finished, Folders.Contents(scratch.Folder));
        },
        count: 20);

    [Fact]
    public void AFaultInWritingInTheBackgroundEndsTheRun()
    {
        File.Delete(toy.Mask);
        Directory.CreateDirectory(toy.Mask);
        Assert.Contains("cannot be written", Images.Refusal(toy.Mask, () => toy.Run()));
        Assert.False(RunRecord.TryRead(toy.Record)!.Complete);
    }

    [Fact]
    public void AFileThatAnotherCommandMadeMeanwhileIsNotReplaced()
    {
        var fresh = new ToyPipeline(scratch["new"]) { OnStep = _ => File.WriteAllText(scratch["new/x_report.html"], "theirs") };
        Assert.Contains("--overwrite", Images.Refusal(fresh.Report, () => fresh.Run()));
        Assert.Contains("--overwrite", Images.Refusal(fresh.Report, () => fresh.Run()));
        Assert.Equal("theirs", File.ReadAllText(fresh.Report));
    }

    [Fact]
    public void ALockFromAnotherMachineHoldsUntilItIsStale()
    {
        string theirs = scratch[RunLock.StartOfNames(toy.Record) + "elsewhere-1-a.lock"];
        File.WriteAllText(theirs, "");
        using var patience = new CancellationTokenSource();
        var log = new RunLog(print: _ => patience.Cancel());
        Assert.Throws<OperationCanceledException>(() => RunLock.Take(toy.Record, log, patience.Token));
        File.SetLastWriteTimeUtc(theirs, DateTime.UtcNow.AddMinutes(-2));
        Assert.Equal("", toy.Run().Steps);
        Assert.Equal(finished, Folders.Contents(scratch.Folder));
    }

    private static void StopAtCount(string step)
    {
        if (step == "count")
        {
            throw new TimeoutException();
        }
    }
}
