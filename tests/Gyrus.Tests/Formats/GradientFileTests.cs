using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class GradientFileTests : IDisposable
{
    internal static readonly GradientTable Table = new([0, 1000, 1000, 2500], [default, new(1, 2, 3), new(-1, 0, 0), new(0.3, -1, 0.2)]);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheFirstAxisPointsLeftWhicheverWayTheImageIsStored(int handedness)
    {
        GradientTable table = Read("0 1000", "nan 2\nnan 0\nnan 0", new Grid(2, 2, 2, Affine.Scaling(new(handedness, 2, 3))));
        Assert.Equal([default, new Vector3D(-1, 0, 0)], table.Directions);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 4)]
    public void TablesSurviveEveryAxisOrder(bool asColumns, int lines) => Assert.All(Images.AxisOrders, order =>
    {
        Grid grid = Images.Oblique.Reoriented(order);
        GradientFile.Write(scratch["a.bval"], scratch["a.bvec"], Table, grid, asColumns);
        Assert.Equal(lines, File.ReadAllLines(scratch["a.bvec"]).Length);
        Images.AssertNear(Table, GradientFile.Read(scratch["a.bval"], scratch["a.bvec"], grid));
    });

    [Theory]
    [InlineData("0 1000 1000", "0 1\n0 0\n0 0", "3 b-values but 2 directions")]
    [InlineData("0 -5", "0 1\n0 0\n0 0", "not negative")]
    [InlineData("0 1000", "0 nan\n0 0\n0 0", "finite")]
    [InlineData("0 1000", "0 1\n0 0", "3 rows or 3 columns")]
    public void FaultsAreNamed(string bValues, string directions, string message) =>
        Assert.Contains(message, Images.Refusal("a.bvec", () => Read(bValues, directions, Images.Oblique)));

    [Theory]
    [InlineData("dwi.nii.gz")]
    [InlineData("dwi.mgz")]
    [InlineData("dwi.nrrd")]
    [InlineData("dwi.nhdr")]
    public void AScanIsReadWithItsGradients(string name)
    {
        DiffusionFile.Write(scratch[name], new DiffusionScan(Images.Counting(Images.Oblique, 4), Table));
        DiffusionScan scan = DiffusionFile.Read(scratch[name]);
        Images.AssertNear(Table, scan.Gradients);
        Assert.Equal(Images.Counting(Images.Oblique, 4).Values(), scan.Series.Values());
    }

    [Fact]
    public void AHeaderTellsThatThreeByThreeDirectionsAreRows()
    {
        File.WriteAllText(scratch["a.bval"], "1000 1000 1000");
        File.WriteAllText(scratch["a.bvec"], "x,y,z\n0,1,0\n0,0,1\n1,0,0");
        Images.AssertNear(new Vector3D(0, 1, 0), GradientFile.Read(scratch["a.bval"], scratch["a.bvec"], Phantom.Cube(2)).Directions[0]);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.WrongGradients)]
    public void ATableOfAnotherScanIsRefusedWithBothCounts()
    {
        ImageFile.Write(scratch["dwi.nii"], Images.Counting(Images.Oblique, 5));
        Assert.Contains("no gradients", Images.Refusal("dwi.nii", () => DiffusionFile.Read(scratch["dwi.nii"])));
        GradientFile.Write(scratch["dwi.bval"], scratch["dwi.bvec"], Table, Images.Oblique);
        Assert.Contains("5 volumes but the gradient table has 4", Images.Refusal("dwi.bval", () => DiffusionFile.Read(scratch["dwi.nii"])));
    }

    [Fact]
    public void RotationIgnoresScalingAndShifts()
    {
        Affine transform = Affine.Translation(new(5, 5, 5)) * Affine.Rotation(new(0, 0, Math.PI / 2)) * Affine.Scaling(new(1, 2, 3));
        Images.AssertNear(new Vector3D(-2, 1, 3).Normalised(), Table.Rotated(transform).Directions[1]);
    }

    private GradientTable Read(string bValues, string directions, Grid grid)
    {
        File.WriteAllText(scratch["a.bval"], bValues);
        File.WriteAllText(scratch["a.bvec"], directions);
        return GradientFile.Read(scratch["a.bval"], scratch["a.bvec"], grid);
    }
}
