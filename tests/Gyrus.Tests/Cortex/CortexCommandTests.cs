using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

public sealed class CortexCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheStepsOneByOneAgreeWithTheWholeRun()
    {
        string head = Save("head <1>.nii", CoarseHuman.Head), atlas = CoarseHuman.WriteAtlas(scratch);
        object[] To(string name) => ["-o", scratch.Folder, "--name", name];
        string At(string name) => scratch[name + ".nii.gz"];

        Assert.Contains("all_report.html", CommandLine.Succeeds(["cortex", "run", "--t1w", head, "--atlas", atlas, "--layers", 3, .. To("all")]));
        CommandLine.Succeeds(["cortex", "strip", "--t1w", head, "--atlas", atlas, .. To("s")]);
        CommandLine.Succeeds(["cortex", "segment", "--t1w", At("s_strip-t1w"), "--atlas", atlas, .. To("s")]);
        CommandLine.Succeeds(
            ["cortex", "region", "--labels", At("s_mgdm-lbls"), "--memberships", At("s_mgdm-mems"), "--region", "right-cerebrum", .. To("s")]);
        CommandLine.Succeeds(["cortex", "topology", At("s_xproba-inside"), .. To("s")]);
        CommandLine.Succeeds(
        [
            "cortex", "cruise", "--inside", At("s_xproba-inside"), "--region", At("s_xproba-region"),
            "--background", At("s_xproba-background"), .. To("s"),
        ]);

        Volume<int> whole = ImageFile.ReadLabels(At("all_hemi-R_cruise-cortex"));
        Assert.True(whole.Grid.Matches(CoarseHuman.Head.Grid));
        Volume<byte> cruise = ImageFile.ReadLabels(At("s_cruise-cortex")).AnyOf(1);
        Assert.InRange(CoarseHuman.Dice(cruise, ImageFile.ReadLabels(At("all_mgdm-seg")).AnyOf(27)), 0.9, 1);

        // The whole run places its surfaces by another method, and at 2 mm nearly every voxel of cortex is on a boundary.
        Assert.InRange(CoarseHuman.Dice(cruise, whole.AnyOf(1)), 0.85, 1);
        Assert.Equal(3, ImageFile.ReadLabels(At("all_hemi-R_layering-layers")).Data.Max());
        Topology.AssertBall(ImageFile.ReadMask(At("s_tpc-obj")));
        Topology.AssertCleanSphere(MeshFile.Read(scratch["all_hemi-L_pial.surf.gii"]));
        CommandLine.Succeeds(
            "surface", "sample", head, "--surface", scratch["all_hemi-L_white.surf.gii"], "--outer", scratch["all_hemi-L_pial.surf.gii"],
            "-o", scratch["sampled.func.gii"]);
        float[] wall = VertexDataFile.Read(scratch["all_hemi-L_medial-wall.shape.gii"])[0].Values;
        Assert.InRange(wall.Average(), 0.02, 0.2);
        string report = File.ReadAllText(scratch["all_report.html"]);
        Assert.Contains("head &lt;1&gt;.nii", report);
        Assert.Contains("left thalamus", File.ReadAllText(scratch["all_mgdm-volumes.tsv"]));
        Assert.DoesNotContain("src=\"http", report);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.EditedMask)]
    public void AnEditedMaskAndSegmentationAreUsedAsTheyAre()
    {
        Volume<int> edited = CoarseHuman.Truth.Masked(CoarseHuman.Brain);
        CommandLine.Succeeds(
            "cortex", "run", "--t1w", Save("head.nii", CoarseHuman.Head), "--atlas", CoarseHuman.WriteAtlas(scratch), "-o", scratch.Folder,
            "--mask", Save("mask.nii", CoarseHuman.Brain.ToFloat()), "--segmentation", Save("labels.nii", edited.ToFloat()));
        Assert.Equal(CoarseHuman.Brain.Data, ImageFile.ReadMask(scratch["head_strip-mask.nii.gz"]).Data);
        Assert.Equal(edited.Data, ImageFile.ReadLabels(scratch["head_mgdm-seg.nii.gz"]).Masked(CoarseHuman.Brain).Data);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void AnEmptyImageIsRefused() => AssertRefused(Save("blank.nii", new Volume<float>(Phantom.Cube(64, 3))), "empty");

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public void ASlabIsToldWhatItNeeds(int slices)
    {
        Grid whole = CoarseHuman.Head.Grid;
        string slab = Save("few.nii", CoarseHuman.Head.Crop(new Box(0, 0, whole.SizeZ / 2, whole.SizeX, whole.SizeY, whole.SizeZ / 2 + slices)));
        AssertRefused(slab, "is a slab of");
        Assert.Contains("whole-head scan", CommandLine.Refuses("cortex", "run", "--t1w", slab, "--mask", slab, "-o", scratch.Folder));
    }

    [Fact]
    public void ThickSlicesGiveNearlyTheSameCortexOnTheirOwnGrid()
    {
        Volume<float> thin = CoarseHuman.Head;
        var pairs = new Affine(new(1, 0, 0), new(0, 1, 0), new(0, 0, 2), new(0, 0, 0.5));
        var grid = new Grid(thin.Grid.SizeX, thin.Grid.SizeY, thin.Grid.SizeZ / 2, thin.Grid.VoxelToWorld * pairs);
        CommandLine.Succeeds(
            "cortex", "run", "--t1w", Save("thick.nii", thin.LinearOn(grid)), "--atlas", CoarseHuman.WriteAtlas(scratch), "-o", scratch.Folder);

        Volume<int> cortex = ImageFile.ReadLabels(scratch["thick_hemi-L_cruise-cortex.nii.gz"]);
        Volume<byte> grey = cortex.AnyOf(1), layered = ImageFile.ReadLabels(scratch["thick_hemi-L_layering-layers.nii.gz"]).Above(0);
        Assert.True(cortex.Grid.Matches(grid));
        Assert.InRange(CoarseHuman.Dice(grey, CoarseHuman.Truth.NearestOn(grid).AnyOf(26)), 0.65, 1);
        Assert.InRange(CoarseHuman.Dice(grey, layered), 0.97, 1);
        Assert.InRange(CoarseHuman.Dice(grey, ImageFile.Read(scratch["thick_hemi-L_cruise-thick.nii.gz"]).Above(0)), 0.97, 1);
    }

    [Fact]
    public void ASeriesIsRefused()
    {
        ImageFile.Write(scratch["bold.nii"], new Series<float>([CoarseHuman.Head, CoarseHuman.Head]));
        AssertRefused(scratch["bold.nii"], "series of 2 volumes");
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("blobs")]
    [InlineData("shells")]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void AnImageOfSomethingElseIsRefusedWithAPicture(string kind)
    {
        var random = new Random(2);
        Volume<float> noise = Phantom.Of(Phantom.Cube(100, 2), _ => 100 * random.NextSingle());
        Volume<float> image = kind switch
        {
            "noise" => noise,
            "blobs" => Gaussian.Smooth(noise, 4),
            _ => Phantom.Of(noise.Grid, p => 5 * random.NextSingle() + p.Length switch { < 60 => 110, < 70 => 80, < 78 => 10, < 86 => 150, _ => 0 }),
        };
        AssertRefused(Save("other.nii", image), "does not fit");
        Assert.True(File.Exists(scratch["other_atlas-misfit.png"]));
    }

    [Fact]
    public void ContradictoryInputsAreRefused()
    {
        string head = Save("head.nii", CoarseHuman.Head);
        Assert.Contains("either --t1w", CommandLine.Refuses("cortex", "run", "--t1map", head, "-o", scratch.Folder));
        Assert.Contains("either --t1w", CommandLine.Refuses("cortex", "run", "--t1w", head, "--inv2", head, "-o", scratch.Folder));
    }

    private void AssertRefused(string path, string cause)
    {
        string message = CommandLine.Refuses("cortex", "run", "--t1w", path, "-o", scratch.Folder);
        Assert.Contains(Path.GetFileName(path), message);
        Assert.Contains(cause, message);
        Assert.Empty(Directory.GetFiles(scratch.Folder, "*.nii.gz"));
    }

    private string Save(string name, Volume<float> image)
    {
        ImageFile.Write(scratch[name], image);
        return scratch[name];
    }
}
