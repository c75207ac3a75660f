using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Segmentation;
using Gyrus.Segmentation.MultiObject;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Segmentation;

public class MgdmTests
{
    private static readonly MgdmOptions Options = new() { Atlas = CoarseHuman.Atlas, Mask = CoarseHuman.Brain };
    private static readonly Lazy<MgdmResult> FromT1w = new(() => Mgdm.Segment([new Contrast(CoarseHuman.Head, ContrastType.T1w)], Options));

    [Fact]
    public void StructuresAreFoundAndBallsStayBalls()
    {
        MgdmResult result = FromT1w.Value;
        Assert.True(result.Segmentation.Grid.Matches(CoarseHuman.Head.Grid));
        Assert.All((byte[])[11, 12, 32, 33, 36, 37, 38, 39, 43], id =>
            Assert.InRange(CoarseHuman.Dice(result.Segmentation.AnyOf(id), CoarseHuman.Truth.AnyOf((int)id)), 0.78, 1));
        Assert.All(CoarseHuman.Atlas.Ids(structure => structure.IsBall), id => Topology.AssertBall(result.Segmentation.AnyOf(id)));
    }

    [Fact]
    public void StructuresThatAreApartInTheTemplateStayApart()
    {
        bool[] found = TopologyRules.Contacts(FromT1w.Value.Segmentation);
        Assert.All(
            new[] { (47, 46), (48, 46), (11, 36), (12, 37), (11, 14), (25, 32), (34, 35) },
            pair => Assert.False(found[pair.Item1 << 8 | pair.Item2], $"{pair}"));
    }

    [Fact]
    public void SharesSumToOneAndRegionsPartitionEveryVoxel()
    {
        StructureMemberships memberships = FromT1w.Value.Memberships;
        Assert.DoesNotContain(memberships.ShareOf(_ => true).Data, sum => Math.Abs(sum - 1) > 1e-6);
        Dictionary<BrainRegion, RegionTissues> regions = Enum.GetValues<BrainRegion>()
            .ToDictionary(region => region, region => RegionExtraction.Extract(memberships, region));
        double Voxels(BrainRegion region) => regions[region].Region.Data.Sum(share => (double)share);
        Assert.Equal(Voxels(BrainRegion.Cerebrum), Voxels(BrainRegion.LeftCerebrum) + Voxels(BrainRegion.RightCerebrum), 0.01);
        Assert.InRange(Voxels(BrainRegion.Cerebellum) * 8 / 1000, 90, 180);
        Assert.InRange(Voxels(BrainRegion.Subcortex) * 8 / 1000, 40, 70);
    }

    [Theory]
    [InlineData(ContrastType.T2w)]
    [InlineData(ContrastType.T1map, ContrastType.Mp2rage)]
    [InlineData(ContrastType.Fa, ContrastType.Md)]
    [InlineData(ContrastType.Mpm, ContrastType.T2w, ContrastType.Fa, ContrastType.Md)]
    [Trait(Trouble.Trait, Trouble.NewContrast)]
    public void OtherContrastsGiveTheSameAnatomy(params ContrastType[] types)
    {
        MgdmResult result = Mgdm.Segment([.. types.Select(Simulate)], Options);
        Assert.All((byte[][])[[26, 27], [47, 48], [11, 12], [38, 39]], ids =>
            Assert.InRange(CoarseHuman.Dice(result.Segmentation.AnyOf(ids), FromT1w.Value.Segmentation.AnyOf(ids)), 0.8, 1));
    }

    [Fact]
    public void AHeadWithoutAMaskIsRefused() => Assert.Contains(
        "brain mask",
        Assert.Throws<InputException>(() => Mgdm.Segment([new Contrast(CoarseHuman.Head, ContrastType.T1w)], Options with { Mask = null })).Message);

    [Fact]
    public void ASegmentationWithForeignLabelsIsRefused()
    {
        Volume<int> foreign = CoarseHuman.Truth.Clone();
        foreign.Data[0] = 1035;
        Assert.Contains("label 1035", Assert.Throws<InputException>(
            () => Mgdm.Segment([new Contrast(CoarseHuman.Head, ContrastType.T1w)], Options with { Segmentation = foreign })).Message);
    }

    /// <summary>The head's tissue fractions, with another contrast's intensities and some noise.</summary>
    private static Contrast Simulate(ContrastType type)
    {
        (float fluid, float grey, float white) = type switch
        {
            ContrastType.T2w => (900f, 420f, 280f),
            ContrastType.T1map => (4000, 1900, 1150),
            ContrastType.Mp2rage => (200, 1600, 3000),
            ContrastType.Fa => (0.08f, 0.12f, 0.45f),
            ContrastType.Md => (3e-3f, 0.85e-3f, 0.75e-3f),
            _ => (0.25f, 0.62f, 0.95f),
        };
        var random = new Random((int)type);
        Volume<float> scale = TissueScale.Bounded(FromT1w.Value.TissueScale.NearestOn(CoarseHuman.Head.Grid), CoarseHuman.Brain);
        float Value(float s) =>
            (s < 1 ? float.Lerp(fluid, grey, s) : float.Lerp(grey, white, s - 1)) + 0.04f * (white - fluid) * (random.NextSingle() - 0.5f);
        return new Contrast(new Volume<float>(scale.Grid, Array.ConvertAll(scale.Data, Value)).Masked(CoarseHuman.Brain), type);
    }
}
