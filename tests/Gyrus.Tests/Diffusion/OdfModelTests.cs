using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;

namespace Gyrus.Tests.Diffusion;

public sealed class OdfModelTests
{
    private static readonly Vector3D First = new(1, 2, 0.5);
    private static readonly Grid Grid = Phantom.Cube(5);
    private static readonly OdfOptions Whole = new() { Mask = Everywhere(Grid) };

    [Fact]
    public void HarmonicsAreOrthonormal()
    {
        double[][] rows = new Hemisphere(4000, 8).Rows;
        for (int i = 0; i < 45; i++)
        {
            Assert.All(Enumerable.Range(0, 45), j => Assert.Equal(i == j ? 1 : 0, rows.Average(row => row[i] * row[j]) * 4 * Math.PI, 0.01));
        }

        Assert.Equal([0, 2, 2, 4, 4, 6, 8], new[] { 0, 1, 5, 6, 14, 15, 44 }.Select(Harmonics.Degree));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void QBallFindsARightAngledCrossing(int order)
    {
        Vector3D second = First.Cross(new(0, 0, 1));
        OdfResult fit = OdfModel.QBall(Scan(Grid, Table(64, 3000), point => point.X > 0 ? [] : [First, second]), Whole with { Order = order });
        AssertPeaks(fit, [First, second], 3);
        Assert.Equal(1 / Math.Sqrt(4 * Math.PI), fit.Coefficients.Frames[0].Data[0], 1e-6);
        Assert.InRange(fit.Gfa.Data[0], 0.1, 0.5);
        Assert.InRange(fit.Gfa.Data[4], 0, 1e-4);
    }

    [Fact]
    public void OneExtremeVoxelLeavesTheResponseAlone()
    {
        DiffusionScan scan = Scan(Grid, Table(64, 3000), point => [point + new Vector3D(0.1, 0, 0)]);
        float clean = OdfModel.Deconvolve(scan, Whole).Coefficients.Frames[0].Data[0];

        // Along its fibre the voxel loses more signal than any other, so it looks the most like a line.
        foreach (Volume<float> frame in scan.Series.Frames)
        {
            frame[3, 2, 2] = 1e6f * frame[3, 2, 2] * frame[3, 2, 2];
        }

        Assert.Equal(1, OdfModel.Deconvolve(scan, Whole).Coefficients.Frames[0].Data[0] / clean, 0.02);
    }

    [Fact]
    public void DeconvolutionResolvesFiftyDegreesWithAnEstimatedResponse()
    {
        Vector3D second = Affine.Rotation(First.Cross(new(0, 0, 1)).Normalised() * double.DegreesToRadians(50)).Apply(First);
        OdfResult fit =
            OdfModel.Deconvolve(Scan(Grid, Table(64, 3000), point => point.X < -1.5 ? [First, second] : [point + new Vector3D(0.1, 0, 0)]), Whole);
        Assert.Equal(8, fit.Order);
        AssertPeaks(fit, [First, second], 4);
        Assert.Equal(1, fit.Coefficients.Frames[0].Data[0] * Math.Sqrt(4 * Math.PI), 0.1);
    }

    [Fact]
    public void RefusesAnOrderThatTheDirectionsCannotSupport()
    {
        DiffusionScan scan = Scan(Grid, Table(20), _ => [First]);
        Assert.Contains("order 6 needs 28", Assert.Throws<InputException>(() => OdfModel.QBall(scan, Whole with { Order = 6 })).Message);
        Assert.Contains("2, 4, 6 or 8", Assert.Throws<InputException>(() => OdfModel.Deconvolve(scan, Whole with { Order = 3 })).Message);
        Assert.Contains("shells are at 1000", Assert.Throws<InputException>(() => OdfModel.QBall(scan, Whole with { Shell = 2000 })).Message);
    }

    [Fact]
    public void TakesTheShellWithMostDirectionsAndSaysSo()
    {
        var table = new GradientTable([.. Table(30, 2000).BValues, .. Table(6).BValues], [.. Table(30).Directions, .. Table(6).Directions]);
        Assert.Contains("b=2000", Assert.Single(OdfModel.QBall(Scan(Grid, table, _ => [First]), Whole).Warnings));
    }

    private static void AssertPeaks(OdfResult fit, Vector3D[] axes, double degrees)
    {
        Assert.All(
            axes, axis => Assert.InRange(Math.Min(DegreesBetween(axis, fit.PeakAt(0, 0)), DegreesBetween(axis, fit.PeakAt(0, 1))), 0, degrees));
        Assert.Equal(0, fit.PeakAt(0, 2).Length());
    }
}
