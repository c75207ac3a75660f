using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Segmentation;
using Gyrus.Segmentation.MultiObject;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

/// <summary>Heads and scans that are unlike the atlas's.</summary>
public class OrdinaryHeadTests
{
    private static readonly SkullStrippingOptions Coarse = new() { Atlas = CoarseHuman.Atlas };

    [Fact]
    public void AChildsSmallHeadIsStripped()
    {
        Affine shrink = Affine.Scaling(new Vector3D(0.8, 0.8, 0.8));
        SkullStrippingResult result = SkullStripping.Strip(HeadScan.FromT1Weighted(CoarseHuman.Head.Moved(shrink)), Coarse);
        Assert.InRange(CoarseHuman.Dice(result.Mask, CoarseHuman.Brain.Moved(shrink)), 0.92, 1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void AHeaderThatNamesTheWrongAxesIsFoundOut()
    {
        var sphinx = new Affine(new(-1, 0, 0), new(0, 0, 1), new(0, 1, 0), default);
        SkullStrippingResult result = SkullStripping.Strip(HeadScan.FromT1Weighted(CoarseHuman.Head.Moved(sphinx)));
        Assert.InRange(CoarseHuman.Dice(result.Mask, CoarseHuman.Brain.Moved(sphinx)), 0.92, 1);
        Assert.Contains("wrong axes", Assert.Single(result.Warnings));
    }

    [Fact]
    public void AUniformImageIsStrippedAloneAndRefusedAsASecondInversion()
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        Volume<float> head = CoarseHuman.Head;
        float white = Quantiles.Sample(head.Data, CoarseHuman.Truth.AnyOf(47, 48).Data).Median;
        Volume<byte> signal = head.Above(0.2f * white).Or(CoarseHuman.Brain);
        float Uniform(float value, byte hasSignal) => 4095 * (hasSignal != 0 ? Math.Clamp(0.75f * value / white, 0, 1) : random.NextSingle());
        ImageFile.Write(scratch["uni.nii"], new Volume<float>(head.Grid, [.. head.Data.Zip(signal.Data, Uniform)]));
        ImageFile.Write(scratch["inv2.nii"], head);

        CommandLine.Succeeds("cortex", "strip", "--uni", scratch["uni.nii"], "--atlas", CoarseHuman.WriteAtlas(scratch), "-o", scratch.Folder);
        string refusal = CommandLine.Refuses("cortex", "run", "--inv2", scratch["uni.nii"], "--uni", scratch["inv2.nii"], "-o", scratch.Folder);

        Assert.InRange(CoarseHuman.Dice(ImageFile.ReadMask(scratch["uni_strip-mask.nii.gz"]), CoarseHuman.Brain), 0.92, 1);
        Assert.Contains("swapped", refusal);
        Assert.Contains("uni.nii", refusal);
    }

    [Fact]
    public void CortexDeepInTheTemplatesCoreIsWhiteMatter()
    {
        BrainAtlas atlas = BrainAtlas.BuiltIn;
        Volume<byte> template = atlas.Topology, white = template.AnyOf((byte)47), labels = template.Masked(white.Not(), (byte)26);

        DeepWhiteMatter.ClearOfCortex(labels, template, atlas);

        Volume<byte> cortex = labels.AnyOf((byte)26), deep = white.Erode(3), rim = template.AnyOf((byte)26).Dilate(2).And(white);
        Assert.InRange(deep.CountInside(), 10_000, int.MaxValue);
        Assert.Equal(deep.CountInside(), labels.AnyOf((byte)47).And(deep).CountInside());
        Assert.Equal(0, template.AnyOf((byte)26).Or(rim).Without(cortex).CountInside());
    }

    [Fact]
    public void AFlairThatHasMovedShowsItsLesionAndItsDura()
    {
        // Both are as bright as cortex in the T1-weighted scan: a piece of deep white matter, and a patch of the cortex's outer face.
        Volume<float> head = CoarseHuman.Head.Clone();
        Volume<byte> cortex = CoarseHuman.Truth.AnyOf(26, 27), white = CoarseHuman.Truth.AnyOf(47);
        float greyLevel = Quantiles.Sample(head.Data, cortex.Data).Median;
        float[] depth = DistanceTransform.ToBackground(white).Data;
        Vector3D deepest = head.Grid.World(Array.IndexOf(depth, depth.Max()));
        Volume<byte> lesion = Phantom.Mask(head.Grid, p => (p - deepest).Length < 5);
        Volume<byte> dura = cortex.Without(CoarseHuman.Truth.AnyOf(47, 48).Dilate(5)).And(Phantom.Mask(head.Grid, p => p.X > 30));
        var flair = new Volume<float>(head.Grid, Array.ConvertAll(head.Data, t1 => t1 < greyLevel ? t1 : 1.4f * greyLevel - 0.4f * t1));
        flair = flair.Masked(lesion.Not(), 1.6f * greyLevel).Masked(dura.Not(), 0.2f * greyLevel);
        var scan = HeadScan.FromT1Weighted(head.Masked(lesion.Not(), greyLevel));
        MgdmResult segmentation = CortexPipeline.Segment(scan, (CoarseHuman.Brain, null), new() { Atlas = CoarseHuman.Atlas }, null, default);
        Affine nod = Affine.Translation(new Vector3D(3, -4, 5)) * Affine.Rotation(new Vector3D(0.08, 0, 0));

        var second = new SecondContrast(flair.Moved(nod), "FLAIR", scan.AsT1Weighted(), segmentation, default);

        Assert.InRange(CoarseHuman.Dice(second.Lesions(), lesion), 0.6, 1);
        Assert.InRange(CoarseHuman.Dice(second.Dura().Above(0.5f), dura), 0.6, 1);
        var random = new Random(2);
        Volume<float> unrelated = Phantom.Of(head.Grid, _ => random.NextSingle());
        Assert.Contains(
            "same head", Assert.Throws<InputException>(() => new SecondContrast(unrelated, "FLAIR", head, segmentation, default)).Message);
    }
}
