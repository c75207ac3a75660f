using CsCheck;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;

namespace Gyrus.Tests.Diffusion;

public sealed class TensorModelTests
{
    [Fact]
    public void RecoversAnyTensorOnAnObliqueGrid() => Gen.Double[-1, 1].Array[3].Where(v => v.Sum(Math.Abs) > 0.1).ForAll(
        v =>
        {
            var axis = new Vector3D(v[0], v[1], v[2]);
            TensorResult fit = TensorModel.Fit(Scan(Phantom.Centred(3, 2, 2, new(1, 2, 3), new(0.3, 0.2, 1)), Table(12), _ => [axis]));
            Assert.Equal(Axial, fit.Ad.Data[11], 2e-6);
            Assert.Equal(Radial, fit.Rd.Data[11], 2e-6);
            Assert.Equal((Axial + 2 * Radial) / 3, fit.Md.Data[11], 2e-6);
            Assert.Equal((Axial - Radial) / Math.Sqrt(Axial * Axial + 2 * Radial * Radial), fit.Fa.Data[11], 1e-3);
            Assert.InRange(DegreesBetween(axis, fit.DirectionAt(11)), 0, 0.1);
        },
        count: 30);

    [Fact]
    public void PassesOverMissingValuesAndLeavesAirAtZero()
    {
        DiffusionScan scan = Scan(Phantom.Cube(2), Table(12), point => point.Z > 0 ? null : [new(0, 1, 0)]);
        scan.Series.Frames[3].Data[0] = float.NaN;
        TensorResult fit = TensorModel.Fit(scan, new TensorOptions { Mask = Everywhere(scan.Series.Grid) });
        Assert.Equal(Axial, fit.Ad.Data[0], 2e-6);
        Assert.Equal(fit.Fa.Data[0], fit.ColourFa.Frames[1].Data[0], 1e-4);
        Assert.Equal((0, 0), (fit.Fa.Data[7], fit.Md.Data[7]));
    }

    [Fact]
    public void RefusesTablesThatCannotGiveATensor()
    {
        string Refusal(GradientTable table) => Assert.Throws<InputException>(() => TensorModel.Fit(Scan(Phantom.Cube(2), table, _ => []))).Message;
        Assert.Contains("no b=0", Refusal(Table(12).Subset(Enumerable.Range(1, 12))));
        Assert.Contains("has 5", Refusal(Table(12).Subset([0, 1, 2, 3, 4, 5, 1, 2])));
        Assert.Contains("s/m²", Refusal(Table(8, b: 1e9)));
        Assert.Contains(
            "plane",
            Refusal(new GradientTable(Table(8).BValues, Enumerable.Range(0, 9).Select(i => new Vector3D(Math.Cos(i / 3.0), Math.Sin(i / 3.0), 0)))));
    }

    [SharedDataFact]
    public void TheCorpusCallosumOfARealScanRunsFromLeftToRight()
    {
        TensorResult fit = TensorModel.Fit(DiffusionFile.Read(SharedData.At("dwi/adult20/dwi.nii.gz")));
        int[] midline = [.. from y in Enumerable.Range(26, 16) from z in Enumerable.Range(20, 7) select fit.Fa.Grid.Index(36, y, z)];
        int[] strongest = [.. midline.OrderByDescending(voxel => fit.Fa.Data[voxel]).Take(10)];
        Assert.InRange(strongest.Average(voxel => fit.Fa.Data[voxel]), 0.6, 1);
        Assert.InRange(strongest.Average(voxel => Math.Abs(fit.DirectionAt(voxel).X)), 0.8, 1);
    }
}
