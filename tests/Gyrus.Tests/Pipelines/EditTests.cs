using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Tests.Robustness;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class EditTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly ToyPipeline toy;

    public EditTests()
    {
        toy = new ToyPipeline(scratch.Folder);
        toy.Run();
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Trait(Trouble.Trait, Trouble.EditedMask)]
    public void AnEditIsUsedAndOutlivesOverwriteUntilItIsDeleted()
    {
        string[] computed = Folders.Contents(scratch.Folder);
        ImageFile.Write(toy.Mask, ToyPipeline.MaskOf(7));
        Assert.Matches("x_mask.nii.gz was edited.*delete it", toy.Run().Printed);
        Assert.Equal("14", File.ReadAllText(toy.Report));
        Assert.Equal("", toy.Run().Steps);

        // The second computes the very bytes of the edit, which must not make it count as computed.
        foreach (int size in new[] { 5, 7, 3 })
        {
            (toy with { Size = size, Overwrite = true }).Run();
            Assert.Equal(7, ImageFile.ReadMask(toy.Mask).CountInside());
        }

        File.Delete(toy.Mask);
        toy.Run();
        Assert.Equal(computed, Folders.Contents(scratch.Folder));
    }

    [Fact]
    public void AnEditDuringARunIsKept()
    {
        ToyPipeline other = toy with { Size = 5, Overwrite = true };
        Assert.Contains("so it is kept", (other with { OnStep = EditAtFirstStep }).Run().Printed);
        other.Run();
        Assert.Equal("14", File.ReadAllText(toy.Report));
    }

    [Fact]
    public void WhatAnotherCommandComputedIsNoEditButAnEditOfItIs()
    {
        ToyPipeline sibling = toy with { Command = "other", Size = 4, Overwrite = true };
        sibling.Run();
        Assert.DoesNotContain("edited", toy.Run().Printed);
        Assert.Equal(3, ImageFile.ReadMask(toy.Mask).CountInside());
        EditAtFirstStep("mask");
        (sibling with { Command = "third" }).Run();
        Assert.Equal("14", File.ReadAllText(toy.Report));
    }

    [Fact]
    public void EditsAreFoundByTheStartAndEndOfTheirSuffix()
    {
        ImageFile.Write(toy.Mask, ToyPipeline.MaskOf(7));
        using var ledger = new OutputLedger(toy.Record, new RunRecord("toy"), new RunLog(), overwrite: true);
        Assert.Equal(toy.Mask, Assert.Single(new OutputFolder(scratch["x_"], ledger).AllEdited("m", "ask")).Path);
        Assert.Empty(new OutputFolder(scratch["y_"], ledger).AllEdited("m", "ask"));
    }

    [Fact]
    public void AnEmptyEditIsRefusedAndAnUnreadableOneSetAside()
    {
        ImageFile.Write(toy.Mask, ToyPipeline.MaskOf(0));
        Assert.Contains("edited mask is empty", Images.Refusal(toy.Mask, () => toy.Run()));
        File.WriteAllText(toy.Mask, "not an image");
        toy.Run();
        Assert.Equal(3, ImageFile.ReadMask(toy.Mask).CountInside());
        Assert.Equal("not an image", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder, "x_mask_earlier-*"))));
    }

    [Theory]
    [InlineData(".nii")]
    [InlineData(".seg.nrrd")]
    public void AnEditInAnotherFormatIsAnnouncedButAMereCopyIsNot(string ending)
    {
        ImageFile.Write(scratch["x_mask" + ending], ToyPipeline.MaskOf(3));
        Assert.Equal("warning: a doubt", toy.Run().Printed);
        ImageFile.Write(scratch["x_mask" + ending], ToyPipeline.MaskOf(7));
        Assert.Contains($"warning: x_mask{ending} is ignored. If it is an edit, save it as x_mask.nii.gz", toy.Run().Printed);
        File.Delete(toy.Mask);
        Assert.Contains("is ignored", toy.Run().Printed);
    }

    [Fact]
    public void OtherEditedResultsAreKeptUnderAnotherName()
    {
        File.WriteAllText(scratch["x_count.txt"], "8");
        File.WriteAllText(toy.Report, "annotated");
        string printed = (toy with { Factor = 3, Overwrite = true }).Run().Printed;
        Assert.Contains("x_report.html was edited", printed);
        Assert.Contains("x_count.txt was edited", printed);
        Assert.Equal(["8", "annotated"], Directory.GetFiles(scratch.Folder, "*_earlier-*").Order(StringComparer.Ordinal).Select(File.ReadAllText));
    }

    [Fact]
    public void AFileThatNoRecordKnowsIsNeverAdvisedToBeDeleted()
    {
        ImageFile.Write(scratch["plain.nii"], ToyPipeline.MaskOf(7));
        File.Move(scratch["plain.nii"], scratch["y_mask.nii.gz"]);
        var log = new RunLog();
        using var ledger = new OutputLedger(scratch["y_toy.run.json"], new RunRecord("toy"), log, overwrite: true);
        Assert.NotNull(new OutputFolder(scratch["y_"], ledger).Edited("mask"));
        Assert.Matches("no record of making it.*another --name", Assert.Single(log.Warnings));
    }

    private void EditAtFirstStep(string step)
    {
        if (step == "mask")
        {
            ImageFile.Write(scratch["edit.nii.gz"], ToyPipeline.MaskOf(7));
            File.Move(scratch["edit.nii.gz"], toy.Mask, overwrite: true);
        }
    }
}
