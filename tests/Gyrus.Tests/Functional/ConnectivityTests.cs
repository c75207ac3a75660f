using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Tests.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gyrus.Tests.Functional;

public sealed class ConnectivityTests
{
    [Fact]
    public void PartialCorrelationSeesThroughAChain()
    {
        RegionalSeries chain = Chain(5000, 3);
        ConnectivityResult result = FunctionalConnectivity.Estimate(chain, new() { Shrinkage = 0 });
        (double ab, double bc, double ac) = (result.Correlation[0, 1], result.Correlation[1, 2], result.Correlation[2, 0]);
        Assert.Equal(Correlation.Pearson(chain.Course(0), chain.Course(2)), ac, 1e-9);
        Assert.Equal(0.49, ac, 0.04);
        Assert.Equal((ac - ab * bc) / Math.Sqrt((1 - ab * ab) * (1 - bc * bc)), result.Partial[0, 2], 1e-9);
        Assert.Equal(0, result.Partial[0, 2], 0.04);
        Assert.Equal((0, Math.Atanh(ab)), (result.FisherZ[1, 1], result.FisherZ[1, 0]));
    }

    [Fact]
    public void WithMoreRegionsThanVolumesTheDirectLinksStillStandOut()
    {
        const int Regions = 150;
        RegionalSeries chain = Chain(100, Regions);
        ConnectivityResult result = FunctionalConnectivity.Estimate(chain);
        var strongest = Enumerable.Range(0, Regions).SelectMany(i => Enumerable.Range(0, i).Select(j => (Apart: i - j, Value: result.Partial[i, j])))
            .OrderByDescending(pair => pair.Value).Take(Regions - 1);
        Assert.InRange(strongest.Count(pair => pair.Apart == 1), 0.95 * Regions, Regions);
        Assert.Contains("outnumber", Assert.Single(result.Warnings));
        Assert.Contains("shrinkage", Assert.Throws<InputException>(() => FunctionalConnectivity.Estimate(chain, new() { Shrinkage = 0 })).Message);
    }

    [Fact]
    public void RegionsWithoutSignalKeepTheirPlaceAndIdenticalOnesStayFinite()
    {
        const int Large = 614_454_277;
        Grid grid = Phantom.Cube(8);
        Volume<int> labels = Phantom.Of(Phantom.Cube(16, 0.5), point => point.X < -2 ? Large : point.X < 2 ? 7 : 9);
        var series = new Series<float>(Enumerable.Range(0, 9).Select(t => Phantom.Of(grid, point => point.X < 2 && point.Y < 0 ? t * t : 0f)));
        series.Frames[3][0, 0, 0] = float.NaN;
        var courses = RegionalSeries.Extract(series, labels, new() { Names = [new(8, "absent", 0)], KeepAllNames = true });
        Assert.Equal([7, 8, 9, Large], courses.Regions.Select(region => region.Id));
        Assert.Equal([128, 0, 0, 63], courses.VoxelCounts);
        Assert.Equal(16, courses.Values[4, 3]);
        Assert.Contains("absent; region 9", Assert.Single(courses.Warnings));
        ConnectivityResult result = FunctionalConnectivity.Estimate(courses);
        Assert.True(double.IsNaN(result.Partial[1, 3]) && double.IsNaN(result.FisherZ[2, 2]) && double.IsFinite(result.FisherZ[0, 3]));
        Assert.InRange(result.Partial[0, 3], 0.5, 1);
    }

    /// <summary>Each region correlates by 0.7 with the one before it, and with others only through that.</summary>
    private static RegionalSeries Chain(int volumes, int regions)
    {
        (Random random, double last) = (new Random(1), 0);
        return new RegionalSeries(
            [.. Enumerable.Range(1, regions).Select(id => new Label(id, $"r{id}", 0))],
            Rows.Table(volumes, regions, (_, region) => last = Normal.Sample(random, region > 0 ? 0.7 * last : 0, region > 0 ? Math.Sqrt(0.51) : 1)));
    }
}
