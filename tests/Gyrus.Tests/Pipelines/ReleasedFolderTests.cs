using System.IO.Compression;
using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

/// <summary>Reruns into a folder that version 0.1.0 wrote.</summary>
public sealed class ReleasedFolderTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string mask, record;

    public ReleasedFolderTests()
    {
        Folders.Copy(Folders.Released, scratch.Folder);
        (mask, record) = (scratch["out/x_mask.nii.gz"], scratch["out/x_fetal-run.run.json"]);
        File.SetLastWriteTimeUtc(record, DateTime.UtcNow);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheSameRunNeedsNoOverwriteEvenIfAnOptionIsNew()
    {
        JsonNode stored = JsonNode.Parse(File.ReadAllText(record))!;
        Assert.True(stored["parameters"]!.AsObject().Remove("smoothing"));
        File.WriteAllText(record, stored.ToJsonString());
        Assert.Contains("'smoothing' differs", CommandLine.Refuses([.. Folders.FetalRun(scratch["out"]), "--smoothing", 2]));

        var (status, _, error) = CommandLine.Run([.. Folders.FetalRun(scratch["out"]), "--smoothing", 1]);
        Assert.True(status == 0, error);
        Assert.DoesNotContain("was edited", error);
        Assert.True(RunRecord.TryRead(record) is { Complete: true, FormatVersion: 1, Finished.Count: > 0 });
    }

    [Theory]
    [InlineData("by another program")]
    [InlineData("later")]
    [InlineData("without a trace")]
    [Trait(Trouble.Trait, Trouble.EditedMask)]
    public void AnEditIsNeverLost(string how)
    {
        Volume<byte> edit = ImageFile.ReadMask(mask);
        edit.Data[0] = 1;
        ImageFile.Write(scratch["edit.nii"], edit);
        ImageFile.Write(mask, edit);
        if (how == "by another program")
        {
            using var zipped = new GZipStream(File.Create(mask), CompressionLevel.Optimal);
            zipped.Write(File.ReadAllBytes(scratch["edit.nii"]));
        }

        File.SetLastWriteTimeUtc(mask, File.GetLastWriteTimeUtc(record).AddMinutes(how == "later" ? 1 : -1));
        foreach (int size in new[] { 3, 4 })
        {
            File.SetLastWriteTimeUtc(record, DateTime.UtcNow.AddHours(size - 3));
            using var ledger = new OutputLedger(record, new RunRecord("gyrus fetal run"), new RunLog(), overwrite: true);
            new OutputFolder(scratch["out/x_"], ledger).Write("mask", ToyPipeline.MaskOf(size));
            ledger.Complete();
        }

        string kept = how == "without a trace" ? Assert.Single(Directory.GetFiles(scratch["out"], "x_mask_earlier-*")) : mask;
        Assert.Equal(edit.Data, ImageFile.ReadMask(kept).Data);
    }

    [Fact]
    public void CompanionsCountOnceTheyAreRecorded()
    {
        object[] convert = ["convert", scratch["dwi.nii.gz"], scratch["out/dwi.nrrd"]];
        CommandLine.Succeeds(convert);
        File.WriteAllText(scratch["dwi.bval"], "0 800 800 800 800 800 800");
        Assert.Contains("dwi.bval differs", CommandLine.Refuses(convert));
    }

    [Fact]
    public void ACompanionThatTheRunWroteItselfDoesNotCount()
    {
        object[] convert = ["convert", scratch["out/dwi.nrrd"], scratch["out/dwi.nii"]];
        CommandLine.Succeeds(convert);
        Assert.Contains("dwi.bval", Folders.WrittenBy(scratch["out"], () => CommandLine.Succeeds(convert)));
    }
}
