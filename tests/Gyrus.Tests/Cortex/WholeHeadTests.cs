using Gyrus.Cortex;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Segmentation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

/// <summary>The pipeline at full resolution.</summary>
public class WholeHeadTests
{
    [Fact]
    public void TheDemoGivesAHumanCortex()
    {
        using var scratch = new Scratch();
        Assert.Contains(scratch["colin27_report.html"], CommandLine.Succeeds("demo", "-o", scratch.Folder));
        Topology.AssertCleanSphere(MeshFile.Read(scratch["colin27_hemi-R_white.surf.gii"]));
        Assert.InRange(Quantiles.Of(ImageFile.Read(scratch["colin27_hemi-R_cruise-thick.nii.gz"]).Data.Where(value => value > 0)).Median, 2.2, 3.8);
    }

    [SharedDataFact]
    public void ARealHeadAgreesWithFreeSurfer()
    {
        Volume<int> reference = ImageFile.ReadLabels(SharedData.At("human/aomic2/aparc_aseg.mgz"));

        CortexResult result = CortexPipeline.Run(HeadScan.FromT1Weighted(ImageFile.Read(SharedData.At("human/aomic2/orig.mgz"))));

        Assert.Empty(result.Warnings);
        Assert.All(new (byte Ours, int Theirs)[] { (32, 11), (33, 50), (34, 17), (35, 53), (36, 12), (37, 51), (38, 10), (39, 49) }, pair =>
            Assert.InRange(CoarseHuman.Dice(result.Segmentation.Segmentation.AnyOf(pair.Ours), reference.AnyOf(pair.Theirs)), 0.8, 1));
        foreach ((Hemisphere side, int firstParcel) in result.Hemispheres.Zip([1000, 2000]))
        {
            Volume<byte> ribbon = side.Surfaces.Cortex.AnyOf((byte)1);
            Assert.InRange(CoarseHuman.Dice(ribbon, reference.AnyOf([.. Enumerable.Range(firstParcel, 36)])), 0.9, 1);
            Assert.InRange((double)side.Layers.Layers.Masked(ribbon).CountInside() / ribbon.CountInside(), 0.99, 1);
            Topology.AssertCleanSphere(side.Surfaces.WhiteSurface);
            Topology.AssertCleanSphere(side.Surfaces.PialSurface);
        }

        Assert.All(result.Hemispheres, side => Assert.Equal(side.Surfaces.WhiteSurface.Triangles, side.Surfaces.PialSurface.Triangles));
        CruiseResult cerebellum =
            Cruise.Reconstruct(RegionExtraction.Extract(result.Segmentation.Memberships, BrainRegion.Cerebellum), new() { MaximumThickness = 15 });
        Assert.InRange(CoarseHuman.Dice(cerebellum.Cortex.AnyOf((byte)1), reference.AnyOf(8, 47)), 0.82, 1);
        Topology.AssertCleanSphere(cerebellum.PialSurface);
    }
}
