using System.Numerics;
using Gyrus.Cortex;
using Gyrus.Cortex.Placement;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

public class SurfacePlacementTests
{
    private static readonly Lazy<CruiseResult> Clean = new(() => FoldedCortex.Reconstruct(FoldedCortex.Scan(1)));

    [Theory]
    [InlineData(1, 0.04)]
    [InlineData(0.6, 0.04)]
    [InlineData(0.7, 0.15)]
    public void AFoldedCortexHasItsTrueSurfacesThicknessAndDepth(double voxel, double noise)
    {
        CruiseResult result = FoldedCortex.Reconstruct(FoldedCortex.Scan(voxel, noise));
        LayeringResult layers = Layering.FromLevelSets(result.White, result.Pial);

        double[] errors = [.. result.WhiteSurface.Vertices.Zip(result.VertexThickness, (v, found) => found - FoldedCortex.At(v).Thickness)];
        double depthError = Enumerable.Range(0, layers.Depth.Grid.Count).Where(i => result.Cortex.Data[i] == 1)
            .Average(i => Math.Abs(layers.Depth.Data[i] - FoldedCortex.At(layers.Depth.Grid.World(i)).Depth));
        Assert.InRange(WhiteErrors(result).Average(Math.Abs), 0, 0.11);
        Assert.InRange(PialErrors(result).Average(Math.Abs), 0, 0.07);
        Assert.InRange(errors.Average(Math.Abs), 0, 0.15);
        Assert.InRange(depthError, 0, 0.035);
        Assert.DoesNotContain(true, result.MedialWall);
    }

    [Fact]
    public void AVertexIsOneColumnAndTheLevelSetsPassThroughIt()
    {
        CruiseResult result = Clean.Value;

        Assert.Equal(result.WhiteSurface.Triangles, result.PialSurface.Triangles);
        Assert.All((float[])[0, 0.25f, 0.5f, 0.75f, 1], share => Topology.AssertCleanSphere(result.WhiteSurface.Towards(result.PialSurface, share)));
        Vector3[] normals = result.WhiteSurface.Normals();
        Vector3[] columns = [.. result.PialSurface.Vertices.Zip(result.WhiteSurface.Vertices, (top, foot) => Vector3.Normalize(top - foot))];
        Assert.InRange(columns.Zip(normals, Vector3.Dot).Average(), 0.9, 1);
        Assert.All(new[] { (result.WhiteSurface, result.White), (result.PialSurface, result.Pial) }, pair =>
            Assert.InRange(pair.Item1.Vertices.Average(v => Math.Abs(new Probe(pair.Item2).Through(v, default)[0])), 0, 0.05));
    }

    [Fact]
    public void ALesionAndAPerivascularSpaceAreInsideTheWhiteSurface()
    {
        // The lesion's channel and the space both open into the cortex, so neither is a cavity.
        static float? Dark(Vector3D p) => (p - new Vector3D(0, 0, 14)).Length < 3.5 ? 1
            : double.Hypot(p.X, p.Y) < 0.8 && p.Z is > 14 and < 21.5 ? 1
            : double.Hypot(p.X, p.Y) < 0.9 && p.Z is < -10 and > -21.5 ? 0.4f
            : null;

        CruiseResult result = FoldedCortex.Reconstruct(FoldedCortex.Scan(1, extra: Dark));

        // They are 11 mm deep, and leave a dimple at most.
        Assert.InRange(WhiteErrors(result).Min(), -2.5, 0);
    }

    [Fact]
    public void AnArteryAndTheDuraAreLeftOut()
    {
        static float? Bright(Vector3D p)
        {
            (double height, double thickness, _) = FoldedCortex.At(p);
            bool isArtery = double.Hypot(height - thickness - 0.7, p.X) < 1 && p.Z > 0;
            bool isDura = height - thickness is > 0.9 and < 2.4 && p.Z < -5;
            return isArtery ? 2.6f : isDura ? 1 : null;
        }

        CruiseResult result = FoldedCortex.Reconstruct(FoldedCortex.Scan(0.8, extra: Bright));

        Assert.InRange(WhiteErrors(result).Max(), 0, 0.6);
        Assert.InRange(Quantiles.Of(PialErrors(result).Select(error => (float)error))[0.995], 0, 0.7);
    }

    [Fact]
    public void ADimBladeIsKeptAndATightSulcusIsEntered()
    {
        // A blade of 1 mm stands on a ball, beside a wall whose cortex touches its own with only a faint line between.
        static double White(Vector3D p) => Math.Min(
            p.Length - 12, Math.Max(Math.Min(Math.Abs(p.X) - 0.5, Math.Abs(p.X - 7.9) - 2), Math.Max(Math.Abs(p.Y) - 7, Math.Abs(p.Z - 12) - 9)));
        Grid fine = Phantom.Cube(112, 0.5), grid = Phantom.Cube(56);
        Volume<float> sharp = Phantom.Of(fine, p => White(p) switch { < 0 => 2f, < 2.5 => 1, _ => 0 });
        Volume<float> scale = Gyrus.Intensity.Gaussian.Smooth(sharp, 0.7).LinearOn(grid);
        var zones = new Volume<byte>(grid, Array.ConvertAll(scale.Data, value => value > 0.5f ? Zone.Grey : Zone.Doubtful));

        CruiseResult result = FoldedCortex.Reconstruct(new HemisphereImage(scale, zones, new(1, 0), 1));

        Assert.InRange(new Probe(scale).Through(new Vector3(0, 0, 17), default)[0], 1, 1.5);
        Assert.InRange(result.WhiteSurface.Vertices.Where(v => Math.Abs(v.X) < 2).Max(v => v.Z), 19, 22);
        Assert.InRange(result.PialSurface.Vertices.Min(v => Vector3.Distance(v, new Vector3(3.2f, 0, 18))), 0, 1);
        Topology.AssertCleanSphere(result.PialSurface);
    }

    [Fact]
    public void WhereTheHemisphereIsJoinedThereIsAMedialWall()
    {
        HemisphereImage whole = FoldedCortex.Scan(1, extra: p => p.X > 12 && double.Hypot(p.Y, p.Z) < 18 ? 2 : null);

        Volume<byte> zones = whole.Zones.Masked(Phantom.Mask(whole.Grid, p => p.X < 12), Zone.Joined);
        CruiseResult result = FoldedCortex.Reconstruct(whole with { Zones = zones });

        Assert.All(Enumerable.Range(0, result.MedialWall.Count), vertex =>
        {
            Vector3 place = result.WhiteSurface.Vertices[vertex];
            Assert.True(result.MedialWall[vertex] ? place.X > 9 && result.VertexThickness[vertex] == 0 : place.X < 11 || place.Length() > 15);
        });
        Assert.InRange(result.CortexThickness[0.05], 1.5, 2);
    }

    [Fact]
    public void WhatIsLabelledOrGivenAsDuraStaysOutside()
    {
        // The outer millimetre is taken away: by labels on one side, and by a probability on the other.
        HemisphereImage whole = FoldedCortex.Scan(0.8);
        Volume<byte> Outer(int side) => Phantom.Mask(whole.Grid, p => side * p.X > 0 && FoldedCortex.At(p) is var at && at.Height > at.Thickness - 1);

        CruiseResult result = FoldedCortex.Reconstruct(
            whole with { Zones = whole.Zones.Masked(Outer(1).Not(), Zone.Exterior), Dura = Outer(-1).ToFloat() });

        Assert.All(
            result.PialSurface.Vertices.Zip(PialErrors(result)).Where(pair => pair.First.Z > 0).GroupBy(pair => pair.First.X > 0),
            side => Assert.InRange(side.Average(pair => pair.Second), -1.3, -0.7));
    }

    [Fact]
    public void TheResultIsTheSameOnAnyThreadCount()
    {
        HemisphereImage image = FoldedCortex.Scan(1, noise: 0.2);
        Parallelism.Threads = 1;
        CruiseResult serial = FoldedCortex.Reconstruct(image);
        Parallelism.Threads = 4;
        Assert.Equal(serial.PialSurface.Vertices, FoldedCortex.Reconstruct(image).PialSurface.Vertices);
    }

    private static IEnumerable<double> WhiteErrors(CruiseResult result) => result.WhiteSurface.Vertices.Select(v => FoldedCortex.At(v).Height);

    private static IEnumerable<double> PialErrors(CruiseResult result) =>
        result.PialSurface.Vertices.Select(v => FoldedCortex.At(v)).Select(truth => truth.Height - truth.Thickness);
}
