using System.Numerics;
using Gyrus.Diffusion.Tracking;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;

namespace Gyrus.Tests.Diffusion;

public sealed class TractographyTests
{
    private static readonly DiffusionScan ArchScan = Scan(Phantom.Centred(20, 20, 20, new(2, 2, 2), new(0.2, 0, 0.4)), Table(16), Arch, noise: 10);
    private static readonly DiffusionScan CrossingScan = Scan(Phantom.Centred(24, 24, 4, new(2, 2, 2)), Table(45, 2000), Crossing, noise: 15);
    private static readonly Volume<byte> ArchTop = Phantom.Mask(Phantom.Cube(40), point => (point - new Vector3D(11.2, -1.6, -3.7)).Length < 1.6);

    [Theory]
    [InlineData(TrackingAlgorithm.Euler, FibreModel.Tensor)]
    [InlineData(TrackingAlgorithm.Euler, FibreModel.Qball)]
    [InlineData(TrackingAlgorithm.Particle, FibreModel.Qball)]
    [InlineData(TrackingAlgorithm.Particle, FibreModel.Tensor)]
    public void FollowsAnArchToBothEnds(TrackingAlgorithm algorithm, FibreModel model)
    {
        var options = new TrackingOptions { Algorithm = algorithm, Model = model, Seeds = ArchTop, Count = 20, Particles = 100 };
        Vector3[][] lines = [.. Tractography.Track(ArchScan, options).Tractogram.Streamlines];
        Assert.Equal(20, lines.Length);
        Assert.InRange(lines.Count(line => line[0].X < 1 && line[^1].X < 1 && Vector3.Distance(line[0], line[^1]) > 18), 18, 20);
        Assert.All(lines.SelectMany(line => line), point => Assert.InRange(point.Length(), 6, 18));
    }

    [Theory]
    [InlineData(TrackingAlgorithm.Particle)]
    [InlineData(TrackingAlgorithm.Euler)]
    public void GoesStraightThroughACrossing(TrackingAlgorithm algorithm)
    {
        Grid grid = CrossingScan.Series.Grid;
        TrackingResult result = Tractography.Track(CrossingScan, new TrackingOptions
        {
            Algorithm = algorithm,
            Model = FibreModel.Csd,
            Mask = Phantom.Mask(grid, point => Crossing(point) is not null),
            Seeds = Phantom.Mask(grid, point => point.X < -18 && Math.Abs(point.Y) < 2 && Math.Abs(point.Z) < 2),
            Count = 30,
            Particles = 200,
            FaThreshold = 0.1,
        });
        Assert.InRange(result.Tractogram.Streamlines.Count(line => Math.Max(line[0].X, line[^1].X) > 21), 25, 30);
        Volume<float> map = result.ConnectionMap();
        double Through(Func<Vector3D, bool> gate) =>
            Enumerable.Range(0, grid.Count).Where(voxel => gate(grid.World(voxel))).Sum(voxel => map.Data[voxel]);
        Assert.InRange(Through(point => Math.Abs(point.X - 17) < 0.5), 0.8, 2);
        Assert.InRange(Through(point => Math.Abs(point.Y - 17) < 0.5), 0, 0.2);
        Assert.InRange(map.Data.Max(), 0.1, 1);
    }

    [Theory]
    [InlineData(TrackingAlgorithm.Particle, 70)]
    [InlineData(TrackingAlgorithm.Euler, 5000)]
    public void GivesTheSameOnAnyThreadCountAndOtherFibresForAnotherSeed(TrackingAlgorithm algorithm, int count)
    {
        Vector3[] Points(int threads, int seed)
        {
            Parallelism.Threads = threads;
            var options = new TrackingOptions { Algorithm = algorithm, Model = FibreModel.Tensor, Count = count, Particles = 30, Seed = seed };
            return [.. Tractography.Track(ArchScan, options).Tractogram.Streamlines.SelectMany(line => line)];
        }

        Assert.True(Points(1, 1).SequenceEqual(Points(3, 1)));
        Assert.False(Points(1, 1).SequenceEqual(Points(1, 2)));
    }

    [Fact]
    public void KeepsToLengthLimitsAndRegions()
    {
        Volume<byte> barred = Phantom.Mask(Phantom.Cube(40), point => point.Z > 8);
        var options = new TrackingOptions { Algorithm = TrackingAlgorithm.Euler, Count = 200, MinLength = 30, MaxLength = 45 };
        Assert.All(Tractography.Track(ArchScan, options with { Exclude = [barred], Include = [ArchTop] }).Tractogram.Streamlines, line =>
        {
            Assert.InRange(Tractogram.Length(line), 29.99, 45.01);
            Assert.True(line.Max(point => point.Z) <= 8 && line.Max(point => point.X) > 9);
        });
    }

    [Fact]
    public void HalvingTheSeedSpacingGivesEightTimesTheFibres()
    {
        var options = new TrackingOptions { Algorithm = TrackingAlgorithm.Euler, SeedSpacing = 2 };
        Assert.InRange(
            (double)Tractography.Track(ArchScan, options with { SeedSpacing = 1 }).Count / Tractography.Track(ArchScan, options).Count, 7, 9);
    }

    [Fact]
    public void DefaultsFollowTheVoxelSize()
    {
        Volume<byte> mouse = Everywhere(Phantom.Centred(70, 100, 4, new(0.14, 0.14, 0.4)));
        TrackingLimits limits =
            TrackingLimits.Resolve(new TrackingOptions { Algorithm = TrackingAlgorithm.Euler, FaThreshold = 0.1 }, mouse, mouse.ToFloat());
        Assert.Equal(new TrackingLimits(0.07f, 55, 0.49f, 12, 0.1f), limits);
        limits = TrackingLimits.Resolve(new TrackingOptions { FaThreshold = 0.1 }, Everywhere(Phantom.Cube(40, 2)), mouse.ToFloat());
        Assert.Equal(new TrackingLimits(0.5f, 60, 7, 160, 0.1f), limits);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void RefusesWhatCannotGiveAStreamline()
    {
        string Refusal(TrackingOptions options) => Assert.Throws<InputException>(() => Tractography.Track(ArchScan, options).Count).Message;
        Assert.Contains("seed region is empty", Refusal(new() { Seeds = new Volume<byte>(Phantom.Cube(2)) }));
        Assert.Contains("no streamline", Refusal(new() { Algorithm = TrackingAlgorithm.Euler, FaThreshold = 0.99 }));
        Assert.Contains("below the least length", Refusal(new() { MinLength = 50, MaxLength = 20 }));
        Assert.Contains("not both", Refusal(new() { Count = 5, SeedSpacing = 1 }));
    }
}
