using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Surfaces;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Laminar;

public class ProfileTests
{
    private static readonly Shell Ball = Shell.Ball;
    private static readonly LayeringResult Layered = Ball.Layer();

    [Theory]
    [InlineData(Interpolation.Linear, 0.015)]
    [InlineData(Interpolation.Cubic, 0.01)]
    [Trait(Trouble.Trait, Trouble.SlabOnAnotherGrid)]
    public void AFunctionOfDepthOnAnotherGridIsRecovered(Interpolation interpolation, double tolerance)
    {
        static double Contrast(double depth) => 0.5 + 0.5 * Math.Cos(Math.PI * depth);
        Volume<float> image = Phantom.Of(Phantom.Cube(52, 0.25), point => (float)Contrast(Ball.Depth(point)));
        IReadOnlyList<ProfilePoint> profile = new VoxelProfiles(Layered, options: new() { Interpolation = interpolation }).Summarise(image);
        Assert.Equal(11, profile.Count);
        Assert.All(profile, point => Assert.Equal(Contrast(point.Depth), point.Mean, tolerance));
        Assert.All(profile, point => Assert.InRange(point.StandardDeviation, 0, tolerance));
        Assert.All(profile, point => Assert.Equal(Layered.Layers.CountInside(), point.Count));
    }

    [Fact]
    public void GreyOnlySamplingKeepsWhiteMatterAndFluidOutOfTheEnds()
    {
        Volume<float> image = Ball.Of(point => Ball.Depth(point) is >= 0 and <= 1 and var depth ? depth : 0);
        Assert.InRange(new VoxelProfiles(Layered).Summarise(image)[^1].Mean, 0.4, 0.6);
        Assert.All(
            new VoxelProfiles(Layered, options: new() { GreyOnly = true }).Summarise(image), point => Assert.Equal(point.Depth, point.Mean, 0.015));
    }

    [Fact]
    public void EachVoxelGetsTheValuesOfItsOwnTrajectory()
    {
        Volume<float> frame = new VoxelProfiles(Layered).Sample(Ball.Of(point => point.X), depthIndex: 10);
        Assert.InRange(Ball.Errors(frame, point => point.Normalised().X * Ball.Pial).Average(), 0, 0.015);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.SlabOnAnotherGrid)]
    public void ATiltedMirroredSlabOffTheCentreIsSampledWhereItLies()
    {
        Affine placement = Affine.Translation(new(0.5, -0.3, 2)) * Affine.Rotation(new(0.4, -0.2, 1)) * Affine.Scaling(new(-1, 1, 1));
        var slab = new Grid(40, 40, 6, placement * Phantom.Centred(40, 40, 6, new Vector3D(0.4, 0.4, 0.5)).VoxelToWorld);
        IReadOnlyList<ProfilePoint> profile =
            new VoxelProfiles(Layered, options: new() { Depths = [0.25, 0.75] }).Summarise(Phantom.Of(slab, point => (float)Ball.Depth(point)));
        Assert.All(profile, point => Assert.Equal(point.Depth, point.Mean, 0.03));
        Assert.All(profile, point => Assert.InRange(point.StandardDeviation, 0, 0.03));
        Assert.All(profile, point => Assert.InRange(point.Count, 100, Layered.Layers.CountInside() / 2));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.SlabOnAnotherGrid)]
    public void ASlabAndMissingVoxelsCountOnlyWhereTheyHaveValues()
    {
        Volume<float> slab = Phantom.Of(Phantom.Centred(20, 20, 3, new Vector3D(0.8, 0.8, 1)), point => point.Y > 3 ? float.NaN : 7);
        Volume<int> regions = Phantom.Of(Phantom.Cube(14), point => point.Z > 4 ? 1 << 25 : point.X > 0 ? 5 : 0);
        IReadOnlyList<ProfilePoint> profile = new VoxelProfiles(Layered, regions, new() { Depths = [0.5] }).Summarise(slab);
        Assert.Equal([(5, 7), (1 << 25, double.NaN)], profile.Select(point => (point.Region, point.Mean)));
        Assert.InRange(profile[0].Count, 100, Layered.Layers.CountInside() / 6);
    }

    [Fact]
    public void MeshesShareTheirTrianglesAndLieAtTheirDepth()
    {
        Mesh white = MarchingCubes.Extract(Ball.Inner);
        var profiles = new VertexProfiles(Layered, white, new() { Depths = ProfileOptions.Boundaries(3) });
        foreach ((int index, double depth) in profiles.Depths.Index())
        {
            Mesh mesh = profiles.MeshAt(index);
            Assert.Equal(white.Triangles, mesh.Triangles);
            double radius = Ball.RadiusAt(depth);
            Assert.InRange(
                mesh.Vertices.Zip(white.Vertices, (moved, start) => (moved - Vector3.Normalize(start) * (float)radius).Length()).Average(), 0, 0.04);
            Assert.Equal(radius, profiles.Sample(Ball.Of(point => point.Length), index).Average(), 0.02);
        }
    }

    [Fact]
    public void VerticesAwayFromTheCortexStayAndHaveNoValues()
    {
        var profiles = new VertexProfiles(Layered, new Mesh([new(3, 0, 0), new(0, 4, 0), new(0.1f, 0, 0)], [0, 1, 2]));
        Assert.StartsWith("1 of 3", Assert.Single(profiles.Warnings));
        Assert.Equal(0.1, profiles.MeshAt(5).Vertices[2].X, 1e-4);
        Assert.Equal([false, false, true], profiles.Sample(Ball.Inner, 5).Select(float.IsNaN));
    }

    [Fact]
    public void TrajectoriesEndWhereBanksTouchAndDoNotSlideOutOfTheSulcus()
    {
        Vector3[] starts = [new(-2, -4, 0), new(2, -2, 0), new(-2, 0, 0)];
        Vector3[] ends = new VertexProfiles(Layering.FromRim(Sulcus.Rim), new Mesh(starts, [0, 1, 2])).MeshAt(10).Vertices;
        Assert.All(starts.Zip(ends), line => Assert.InRange(Vector3.Distance(line.First with { X = 0 }, line.Second), 0, 1.2));
    }

    [Fact]
    public void DepthsOutOfOrderAreRefused() =>
        Assert.Throws<InputException>(() => new VoxelProfiles(Layered, options: new() { Depths = [0.6, 0.2] }));
}
