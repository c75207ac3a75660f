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
        double Joined(int bundle) => counts[2 * bundle, 2 * bundle + 1];
        double Strays(int region) => Enumerable.Range(0, 10).Where(other => other / 2 != region / 2).Sum(other => counts[region, other]);

        // Seeds fall evenly in five bundles of about one size, and nearly all that reach one end go on to the other.
        Assert.All(Enumerable.Range(0, 5), bundle => Assert.InRange(Joined(bundle), 30, 90));
        Assert.InRange(Enumerable.Range(0, 5).Sum(Joined), 245, 300);
        Assert.All(Enumerable.Range(0, 10), region => Assert.InRange(Joined(region / 2) / counts[region, region], 0.8, 1));
        Assert.All(Enumerable.Range(0, 10), region => Assert.InRange(Strays(region), 0, 7));
    }
}
