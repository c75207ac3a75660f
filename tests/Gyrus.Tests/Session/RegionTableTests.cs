using System.Globalization;
using Gyrus.Imaging;
using Gyrus.Rodent.Tables;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Session;

public class RegionTableTests
{
    [Fact]
    public void VolumesSharesAndMeansAreThoseOfTheShapes()
    {
        Grid grid = Phantom.Cube(20, 0.5), coarse = Phantom.Cube(10);
        Volume<int> labels = Phantom.Of(grid, point => point.Length > 9 || Math.Max(Math.Abs(point.Y), Math.Abs(point.Z)) > 1 ? 0
            : point.X > 0 ? 614454277 : point.X > -2 ? 7 : 0);
        Volume<float> map = Phantom.Of(coarse, point => point.X > 4 ? float.NaN : (float)point.X);

        RegionTable table = RegionTable.For(labels, [new Label(3, "absent", 0)]).WithVolumes(labels)
            .WithLesion(labels, Phantom.Mask(coarse, point => point.X is > -1 and < 1)).WithMean("x", map, labels);

        Assert.Equal([3, 7, 614454277], table.Regions.Select(region => region.Id));
        Assert.Equal([0, 8, 20], table["volume_mm3"]);
        Assert.Equal([1, 0, 1], table["cut_off"]);
        Assert.Equal([double.NaN, -1, 2], table["x"]);
        Assert.Equal([50, 20], table.Affected()["lesion_percent"]);
    }

    /// <summary>The label headers claim ten times the maps' voxel size, and the published means have two decimals.</summary>
    [SharedDataTheory]
    [InlineData("parental_split", "ad", "rd")]
    [InlineData("stroke_parental", "ad", "rd", "md", "fa0")]
    public void AidamrisRegionalMeansAreReproduced(string labels, params string[] maps)
    {
        using var scratch = new Scratch();
        static string At(string name) => SharedData.At("mouse/aidamri_dti/" + name);

        CommandLine.Succeeds(
            ["mouse", "table", .. maps.Select(map => At(map + ".nii.gz")), "--labels", At(labels + ".nii.gz"), "-o", scratch["t.tsv"]]);

        foreach (string map in maps)
        {
            Dictionary<string, double> means = SimulatedRun.Column(scratch["t.tsv"], "index", map);
            string[][] published = [.. File.ReadAllLines(At($"{labels}_{map}.txt")).Skip(2).Select(line => line.Split('\t'))];
            Assert.Equal(published.Length, means.Count);
            Assert.All(published, row => Assert.Equal(double.Parse(row[^1], CultureInfo.InvariantCulture), means[row[0]], 0.005));
        }

        Assert.InRange(SimulatedRun.Column(scratch["t.tsv"], "index", "volume_mm3").Values.Sum(), 10, 500);
    }
}
