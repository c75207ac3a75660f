using CsCheck;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Imaging;

/// <summary>Each fast path against the plain definition of what it computes.</summary>
public class VoxelLoopTests
{
    private static readonly Gen<Volume<float>> Images = Gen.Select(Gen.Int[1, 40], Gen.Int[1, 9], Gen.Int[1, 9], Gen.Int).Select((x, y, z, seed) =>
    {
        var random = new Random(seed);
        var grid = new Grid(x, y, z, Affine.Scaling(new Vector3D(0.5 + random.NextDouble(), 1, 0.5 + 2 * random.NextDouble())));
        return new Volume<float>(grid, [.. Enumerable.Range(0, grid.Count).Select(_ => (float)random.Next(-3, 200))]);
    });

    [Fact]
    public void MasksAreMadeAndAppliedVoxelByVoxel() => Images.ForAll(image =>
    {
        image.Data[0] = float.NaN;
        Volume<byte> bytes = image.As<float, byte>(), mask = image.Above(130f);
        Assert.Equal(image.Data.Select(value => (byte)(value > 130 ? 1 : 0)), mask.Data);
        Assert.Equal(image.Data.Select(value => (byte)(value < 7 ? 1 : 0)), image.Below(7f).Data);
        Assert.Equal(mask.Data, bytes.Above((byte)130).Data);
        Assert.Equal(image.Data.Select(value => (byte)(value is 3 or 150 ? 1 : 0)), image.AnyOf(3f, 150f).Data);
        Assert.Equal(image.AnyOf(3f, 150f).Data, bytes.AnyOf<byte>(3, 150).Data);
        Assert.Equal(1, image.AnyOf(float.NaN).CountInside());
        Assert.Equal(image.Data.Select(value => value >= 1 ? value : -9), image.Masked(bytes, -9).Data);
        Assert.Equal(bytes.Data.Select(value => value > 130 ? value : (byte)5), bytes.Masked(mask, (byte)5).Data);
    });

    [Fact]
    public void DistancesWithinAReachAreExact() => Gen.Select(Images, Gen.Double[0, 6]).ForAll((image, reach) =>
    {
        Volume<byte> mask = image.Above(195f);
        foreach ((float exact, float near) in DistanceTransform.ToMask(mask).Data.Zip(DistanceTransform.ToMask(mask, reach).Data))
        {
            Assert.True(exact <= reach ? Math.Abs(near - exact) < 1e-4 : near >= exact - 1e-4, $"{near} for {exact} within {reach}");
        }
    });

    [Fact]
    public void ParallelGridsResampleAsAnyOthers() => Gen.Select(Images, Gen.Double[0.4, 2.5]).ForAll((image, step) =>
    {
        Grid turned = image.Grid.Derive(11, 7, 13, new Affine(new(0, 0, -step), new(0, step, 0), new(step, 0, 0), new(-1.237, -0.913, 6.171)));
        Assert.NotNull(AlignedAxes.Between(image.Grid, turned));
        Assert.Equal(Resampler.Resample(image, Transform.Identity, turned, Interpolation.Nearest, -1).Data, image.NearestOn(turned, -1).Data);
        Assert.Equal(Resampler.Resample(image, Transform.Identity, turned).Data, image.LinearOn(turned).Data, (a, b) => Math.Abs(a - b) < 0.01);
    }, count: 30);

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ThickSlicesAreSplitWithoutBlur(int axis)
    {
        const double Frequency = 2 * Math.PI / 9;
        static float Mean(double centre, double width) => (float)(Math.Cos(Frequency * centre) * Math.Sin(Frequency * width / 2) / (Frequency * width / 2));
        static Volume<float> Wave(Grid grid, int axis) => new(grid, [.. Enumerable.Range(0, grid.Count).Select(i => Mean(grid.World(i)[axis], grid.Spacing[axis]))]);
        Volume<float> thick = Wave(new Grid(24, 24, 24, Affine.Scaling(new Vector3D(axis == 0 ? -2 : 1, 1, axis == 2 ? 2 : 1))), axis);
        Grid fine = thick.Grid.Reoriented().WithSpacing(1);
        Volume<float> truth = Wave(fine.Crop(Box.Of(fine).Grow(-8)), axis);
        double Error(Volume<float> found) => found.Data.Zip(truth.Data, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(Error(Upsampling.SharpOn(thick, truth.Grid)), 0, 0.02);
        Assert.InRange(Error(thick.LinearOn(truth.Grid)), 0.15, 1);
    }
}
