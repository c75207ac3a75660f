using System.Globalization;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Tests.Intensity;
using Gyrus.Tests.Laminar;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>The zeros around a tilted slab of value 100 enter no profile, mean or smoothing.</summary>
public sealed class ZeroPaddingTests
{
    private static readonly Shell Cortex = new(Phantom.Cube(44, 0.3));
    private static readonly Volume<float> Signal = Cortex.Of(_ => 100).WithNoise(1);
    private static readonly Volume<float> Slab = Signal.Map((value, point) => Height(point) < 2 ? value : 0);

    [Fact]
    public void ProfilesSurfacesAndRegionsLeaveThePaddingOut()
    {
        Assert.All(new VoxelProfiles(Cortex.Layer()).Summarise(Slab), point => Assert.Equal(100, point.Mean, 0.2));
        float[] values = VolumeMapping.Sample(Slab, MarchingCubes.Extract(Cortex.Outer));
        Assert.InRange(values.Count(float.IsFinite), 0.25 * values.Length, 0.4 * values.Length);
        Assert.All(values.Where(float.IsFinite), value => Assert.Equal(100, value, 5.0));
        Assert.All(RegionStatistics.Measure(Slab, Cortex.Rim), region => Assert.Equal(100, region.Mean, 0.1));
    }

    [Fact]
    public void SmoothingNeitherDimsTheSlabNorFillsThePadding()
    {
        Volume<float>[] results =
        [
            new LayerSmoother(Cortex.Layer(), fwhm: 2).Smooth(Slab),
            InPlaneSmoothing.Smooth(new Series<float>([Slab]), fwhm: 1).Frames[0],
            InPlaneSmoothing.Smooth(new Series<float>([Slab, Slab]), fwhm: 1).Frames[1],
        ];

        Assert.All(results, result => Assert.Equal(Slab.Data, result.Data, (before, after) => before == 0 ? after == 0 : Math.Abs(after - 100) < 5));
    }

    [Fact]
    public void VoxelsThatInterpolationMixedWithThePaddingGoToo()
    {
        Volume<float> blended = Signal.Map((value, point) => value * Math.Clamp((2 - Height(point)) / 0.3, 0, 1));

        Assert.Equal(100, blended.WithoutPadding().Data.Where(float.IsFinite).Average(), 0.3);
    }

    [Fact]
    public void OtherZerosAreValues()
    {
        Volume<float> stripped = Signal.Map((value, point) => point.Length < 5 ? value : 0);
        Volume<float> thresholded = Signal.Map((value, _) => value > 101 ? value : 0);

        Assert.All([stripped, thresholded, Slab.Above(0f).ToFloat()], image => Assert.Same(image, image.WithoutPadding()));
    }

    [Fact]
    public void ZerosOfAnotherShapeAreNamedAndCanBeIgnored()
    {
        using var scratch = new Scratch();
        string image = Signal.Map((value, point) => (point - new Vector3D(3, 0, 0)).Length < 3.5 ? value : 0).Saved(scratch["part.nii"]);
        object[] arguments = ["laminar", "profile", image, "--rim", Cortex.Rim.Saved(scratch["rim.nii"]), "-o", scratch.Folder, "--overwrite"];

        Assert.Contains("--ignore-zeros", CommandLine.Run(arguments).Error);
        Assert.DoesNotContain("warning", CommandLine.Run([.. arguments, "--ignore-zeros"]).Error);
        Assert.Equal(100, double.Parse(File.ReadAllLines(scratch["part_lps-profile.tsv"])[6].Split('\t')[5], CultureInfo.InvariantCulture), 0.3);
    }

    private static double Height(Vector3D point) => Math.Abs(point.Dot(new Vector3D(0.4, 0.2, 1).Normalised()));
}
