using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Segmentation;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

public class CruiseTests
{
    private const double WhiteRadius = 10.3, Thickness = 2.6;

    [Theory]
    [InlineData(1, 1, 1, 0.08)]
    [InlineData(0.6, 0.6, 0.6, 0.05)]
    [InlineData(0.7, 0.7, 1.4, 0.12)]
    public void SurfacesAreRightToAFractionOfAVoxel(double x, double y, double z, double tolerance)
    {
        Grid grid = Phantom.Centred((int)(34 / x), (int)(34 / y), (int)(34 / z), new Vector3D(x, y, z), new Vector3D(0.3, 0.1, -0.2));

        CruiseResult result = Cruise.Reconstruct(Shell(grid));

        Assert.InRange(result.WhiteSurface.Vertices.Average(v => Math.Abs(v.Length() - WhiteRadius)), 0, tolerance);
        Assert.InRange(result.PialSurface.Vertices.Average(v => Math.Abs(v.Length() - WhiteRadius - Thickness)), 0, tolerance);
        Assert.InRange(result.VertexThickness.Average(), Thickness - tolerance, Thickness + tolerance);
        Assert.True(result.Central.Grid.Matches(grid));
        Assert.All(Enumerable.Range(0, grid.Count).Where(i => result.Cortex.Data[i] == 1), i =>
        {
            Assert.InRange(result.Central.Data[i] - (grid.World(i).Length - WhiteRadius - Thickness / 2), -0.3, 0.3);
            Assert.InRange(result.Central.Data[i], result.Pial.Data[i], result.White.Data[i]);
        });
        Topology.AssertCleanSphere(result.WhiteSurface);
        Topology.AssertCleanSphere(result.PialSurface);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void ASulcusThatShowsNoFluidIsOpened(double turn)
    {
        // A slot in the white matter, exactly as wide as the two banks that fill it.
        Affine toShape = Affine.Rotation(new Vector3D(turn, turn, turn / 2));
        double White(Vector3D p) => Math.Max(p.Length - 14, Math.Min(Thickness - Math.Abs(p.X), p.Z + 3));
        Grid grid = Phantom.Cube(40);
        CruiseResult result = Cruise.Reconstruct(Tissues(grid, p => White(toShape.Apply(p)), p => p.Length - 14 - Thickness));

        Vector3D deepInSulcus = toShape.Inverse().Apply(new Vector3D(0, 0, 4));
        Assert.InRange(result.PialSurface.Vertices.Min(v => (v - deepInSulcus).Length), 0, 0.9);
        Assert.InRange(Quantiles.Of(result.VertexThickness)[0.95], 0, Thickness + 1);
        Topology.AssertCleanSphere(result.PialSurface);
    }

    [Fact]
    public void NoisyTissuesStillGiveNestedSpheres()
    {
        var random = new Random(3);
        CruiseResult result = Cruise.Reconstruct(Tissues(
            Phantom.Cube(34), p => p.Length - WhiteRadius + 3 * (random.NextDouble() - 0.5),
            p => p.Length - WhiteRadius - Thickness + 3 * (random.NextDouble() - 0.5)));

        Topology.AssertCleanSphere(result.WhiteSurface);
        Topology.AssertCleanSphere(result.PialSurface);
        Assert.All(result.White.Data.Zip(result.Pial.Data), pair => Assert.True(pair.Second <= pair.First));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.IncompleteRibbon)]
    public void ASlabKeepsItsPiecesAndItsThicknessUpToTheEdge()
    {
        static double FromAxes(Vector3D p) => Math.Sqrt(Math.Pow(Math.Abs(p.X) - 12, 2) + p.Y * p.Y);
        Grid grid = Phantom.Centred(50, 26, 5, new Vector3D(1, 1, 1));

        CruiseResult result = Cruise.Reconstruct(Tissues(grid, p => FromAxes(p) - 6, p => FromAxes(p) - 6 - Thickness));

        Assert.Equal(2, Topology.Of(result.Cortex.AnyOf((byte)2)).Pieces);
        Assert.All(result.Thickness.Data.Where(value => value > 0), value => Assert.InRange(value, Thickness - 0.3, Thickness + 0.3));
        Assert.Contains("edge of the image", Assert.Single(result.Warnings));
    }

    [Fact]
    public void ThePialSurfaceStaysOutOfDuraAndAVesselIsNotWhiteMatter()
    {
        Grid grid = Phantom.Cube(36);
        static bool InVessel(Vector3D p) =>
            Math.Abs(p.X - 0.5) < 0.6 && Math.Abs(p.Y - 0.5) < 0.6 && p.Z is > WhiteRadius and < WhiteRadius + Thickness;
        RegionTissues tissues = Tissues(grid, p => InVessel(p) ? -1 : p.Length - WhiteRadius, p => p.Length - WhiteRadius - Thickness - 1.5);
        var options = new CruiseOptions
        {
            Dura = Phantom.Of(grid, p => Fraction(WhiteRadius + Thickness - p.Length)),
            Vessels = Phantom.Mask(grid, InVessel).ToFloat(),
            Smoothness = 0.05,
        };

        CruiseResult plain = Cruise.Reconstruct(tissues, options with { Dura = null, Vessels = null });
        CruiseResult informed = Cruise.Reconstruct(tissues, options);

        Assert.True(plain.WhiteSurface.Vertices.Max(v => v.Length()) > WhiteRadius + 2);
        Assert.True(informed.WhiteSurface.Vertices.Max(v => v.Length()) < WhiteRadius + 1);
        Assert.InRange(plain.VertexThickness.Average(), Thickness + 1.3, Thickness + 1.7);
        Assert.InRange(informed.VertexThickness.Average(), Thickness - 0.2, Thickness + 0.2);
    }

    [Fact]
    public void TheResultIsTheSameOnAnyThreadCountAndAxisOrder()
    {
        RegionTissues tissues = Shell(Phantom.Cube(32));
        Grid turned = tissues.Inside.Grid.Reoriented("PIL");
        Parallelism.Threads = 1;
        CruiseResult serial = Cruise.Reconstruct(tissues);
        Parallelism.Threads = 4;
        CruiseResult parallel =
            Cruise.Reconstruct(RegionTissues.FromProbabilities(tissues.Inside.NearestOn(turned), tissues.Region.NearestOn(turned)));
        Assert.Equal(serial.Pial.Data, parallel.Pial.NearestOn(serial.Pial.Grid).Data);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void MapsWithoutWhiteMatterAreRefused() =>
        Assert.Contains(
            "white matter", Assert.Throws<InputException>(() => Cruise.Reconstruct(Tissues(Phantom.Cube(12), _ => 5, p => p.Length - 4))).Message);

    private static float Fraction(double voxelsOutside) => (float)Math.Clamp(0.5 - voxelsOutside / 1.5, 0, 1);

    private static RegionTissues Shell(Grid grid) => Tissues(grid, p => p.Length - WhiteRadius, p => p.Length - WhiteRadius - Thickness);

    private static RegionTissues Tissues(Grid grid, Func<Vector3D, double> white, Func<Vector3D, double> pial)
    {
        Volume<float> inside = Phantom.Of(grid, p => Fraction(white(p) / grid.Spacing.Largest));
        Volume<float> tissue = Phantom.Of(grid, p => Fraction(pial(p) / grid.Spacing.Largest));
        return RegionTissues.FromProbabilities(inside, new Volume<float>(grid, [.. tissue.Data.Zip(inside.Data, (both, w) => both - w)]));
    }
}
