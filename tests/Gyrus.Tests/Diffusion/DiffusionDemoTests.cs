using Gyrus.Diffusion.Connectivity;
using Gyrus.Diffusion.Tracking;
using Gyrus.Formats;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Diffusion;

public class DiffusionDemoTests
{
    [Fact]
    public void TheBundlesJoinTheirRegions()
    {
        using var scratch = new Scratch();
        CommandLine.Succeeds("demo", "dwi", "--resolution", 3.5, "-o", scratch.Folder);
        var options = new TrackingOptions { Count = 300, Particles = 100, Mask = ImageFile.ReadMask(scratch["bundles_mask.nii.gz"]) };
        TrackingResult tracts = Tractography.Track(DiffusionFile.Read(scratch["bundles_truth.nii.gz"]), options);
        double[,] counts = Connectome.Build(tracts.Tractogram, ImageFile.ReadLabels(scratch["bundles_regions.nii.gz"])).Passing.Count;

        Assert.Empty(tracts.Warnings);
        Assert.All(Enumerable.Range(0, 5), bundle => Assert.InRange(counts[2 * bundle, 2 * bundle + 1], 10, 300));
    }
}
