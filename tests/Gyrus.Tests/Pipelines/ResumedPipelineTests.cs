using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Tests.Fetal;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class ResumedPipelineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheCortexPipelineRepeatsOnlyWhatItMust()
    {
        ImageFile.Write(scratch["x.nii"], CoarseHuman.Head);
        object[] run = ["cortex", "run", "--t1w", scratch["x.nii"], "--atlas", CoarseHuman.WriteAtlas(scratch), "-o", scratch["out"]];
        CommandLine.Succeeds(run);
        string[] fresh = Folders.Contents(scratch["out"]);
        Assert.Empty(WrittenBy(run));

        // Each of these steps starts from what the one before it stored.
        Array.ForEach(["mgdm-dist.nii.gz", "report.html"], suffix => File.Delete(scratch["out/x_" + suffix]));
        Assert.All(WrittenBy(run), name => Assert.Matches("mgdm|report|measures|run.json", name));
        File.Delete(scratch["out/x_hemi-L_pial.surf.gii"]);
        Assert.All(WrittenBy(run), name => Assert.Matches("cruise|gii|run.json", name));
        Assert.Equal(fresh, Folders.Contents(scratch["out"]));
        Assert.All(WrittenBy([.. run, "--layers", 6, "--overwrite"]), name => Assert.Matches("layering|report|measures|run.json", name));
        Assert.Equal(6, ImageFile.ReadLabels(scratch["out/x_hemi-R_layering-layers.nii.gz"]).Data.Max());

        const int Putamen = 36, Thalamus = 38;
        Volume<int> edit = ImageFile.ReadLabels(scratch["out/x_mgdm-seg.nii.gz"]);
        edit.Data.AsSpan().Replace(Putamen, Thalamus);
        ImageFile.Write(scratch["out/x_mgdm-seg.nii.gz"], edit);
        Assert.DoesNotContain(WrittenBy([.. run, "--overwrite"]), name => name.Contains("strip") || name == "x_mgdm-seg.nii.gz");
        Assert.DoesNotContain(Putamen, ImageFile.ReadSeries(scratch["out/x_mgdm-lbls.nii.gz"]).Frames[0].Data);
        Assert.Contains("x_mgdm-seg.nii.gz was edited", File.ReadAllText(scratch["out/x_report.html"]));
    }

    [Fact]
    public void TheFetalPipelineOrientsAgainWithoutReconstructing()
    {
        LandmarkFile.Write(scratch["points.fcsv"], OrientationTests.Landmarks(Affine.Identity, "l", "r", "p", "a"));
        object[] run = [.. Folders.FetalRun(scratch["out"]), "-l", scratch["points.fcsv"]];
        CommandLine.Succeeds(run);
        string[] fresh = Folders.Contents(scratch["out"]);
        int computed = ImageFile.ReadMask(scratch["out/x_standard-mask.nii.gz"]).CountInside();
        File.Delete(scratch["out/x_standard.tfm"]);
        Assert.All(WrittenBy(run), name => Assert.Matches("standard|run.json", name));
        Assert.Equal(fresh, Folders.Contents(scratch["out"]));

        ImageFile.Write(scratch["out/x_mask.nii.gz"], ImageFile.ReadMask(scratch["out/x_mask.nii.gz"]).Erode(8));
        Assert.All(WrittenBy(run), name => Assert.Matches("standard|report|measures|run.json", name));
        Assert.InRange(ImageFile.ReadMask(scratch["out/x_standard-mask.nii.gz"]).CountInside(), 1, 0.8 * computed);
        RunRecord record = RunRecord.TryRead(scratch["out/x_fetal-run.run.json"])!;
        Assert.Equal(FileHash.Of(scratch["out/x_mask.nii.gz"]), record.Edits!["x_mask.nii.gz"]);
        Assert.Contains(record.Warnings, warning => warning.StartsWith("x_mask.nii.gz was edited, so it is used", StringComparison.Ordinal));
        Assert.Matches("(?s)x_mask.nii.gz was edited.*Edited: x_mask.nii.gz", File.ReadAllText(scratch["out/x_report.html"]));
    }

    private string[] WrittenBy(object[] arguments) => Folders.WrittenBy(scratch["out"], () => CommandLine.Succeeds(arguments));
}
