using Gyrus.Diffusion;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;

namespace Gyrus.Tests.Diffusion;

/// <summary>Gradient tables as scanners write them. Each must give the phantom's true diffusivity.</summary>
public sealed class ScannerTableTests : IDisposable
{
    private static readonly GradientTable Plain = Table(12);
    private static readonly GradientTable TwoShells =
        new([.. Plain.BValues, .. Plain.BValues.Skip(1).Select(b => 0.4 * b)], [.. Plain.Directions, .. Plain.Directions.Skip(1)]);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(60, 1)]
    [InlineData(150, 1)]
    [InlineData(100, 0)]
    public void ABaselineAboveZeroIsFittedWithItsWeighting(double b, double length)
    {
        var table = new GradientTable([b, .. Plain.BValues.Skip(1)], [new Vector3D(length, 0, 0), .. Plain.Directions.Skip(1)]);
        Heard.Nothing(() => Fit(Measured(table), table.BValues, table.Directions));
    }

    [Fact]
    public void ShorterVectorsMeanALowerShellUnlessTheBValuesSaySoToo()
    {
        Vector3D[] vectors = [.. TwoShells.Directions.Select((direction, i) => direction * Math.Sqrt(TwoShells.BValues[i] / 1000))];
        Heard.Once("squared length", () => Fit(Measured(TwoShells), TwoShells.BValues.Select(b => b > 0 ? 1000.0 : 0), vectors));
        Heard.Nothing(() => Fit(Measured(TwoShells), TwoShells.BValues, vectors));
    }

    [Theory]
    [InlineData(1e6, "s/m²")]
    [InlineData(1e-3, "ms/µm²")]
    public void OtherUnitsAreConverted(double factor, string unit) =>
        Heard.Once(unit, () => Fit(Measured(Plain), Plain.BValues.Select(b => b * factor), Plain.Directions));

    [Theory]
    [InlineData(1000, 450)]
    [InlineData(1000, 800)]
    [InlineData(0, 450)]
    [InlineData(0, 0.0008)]
    public void AVolumeThatTheScannerDerivedIsLeftOut(double b, double value)
    {
        Volume<float>[] frames = [.. Measured(Plain), Phantom.Of(Phantom.Cube(3), _ => (float)value)];
        DiffusionScan scan = Heard.Once("left out as derived", () => Fit(frames, [.. Plain.BValues, b], [.. Plain.Directions, default]));
        Assert.Equal(14, GradientCheck.Run(scan, Everywhere(scan.Series.Grid)).Corrected.Count);
    }

    [Fact]
    public void ALastBaselineIsKept() =>
        Heard.Nothing(() => Fit([.. Measured(Plain), Measured(Plain)[0]], [.. Plain.BValues, 0], [.. Plain.Directions, default]));

    [Fact]
    public void ABaselineWithTheNominalBValueIsToldByItsSignal() =>
        Heard.Once("b=0 is taken", () => Fit(Measured(Plain), Plain.BValues.Select(_ => 1000.0), Plain.Directions));

    [Fact]
    public void TablesAreInheritedInBidsAndCountAsInputs()
    {
        string path = scratch["sub-1/dwi/sub-1_run-2_dwi.nii"];
        ImageFile.Write(path, new Series<float>(Measured(Plain)));
        GradientFile.Write(scratch["dwi.bval"], scratch["dwi.bvec"], Plain, Phantom.Cube(3));
        Images.AssertNear(Plain, DiffusionFile.Read(path).Gradients);

        CommandLine.Succeeds("dwi", "tensor", path, "-o", scratch["out"]);
        GradientFile.Write(scratch["dwi.bval"], scratch["dwi.bvec"], Table(12, 2000), Phantom.Cube(3));
        Assert.Contains("inherits", CommandLine.Refuses("dwi", "tensor", path, "-o", scratch["out"]));
    }

    private static Volume<float>[] Measured(GradientTable table) => [.. Scan(Phantom.Cube(3), table, _ => []).Series.Frames];

    private DiffusionScan Fit(Volume<float>[] frames, IEnumerable<double> bValues, IEnumerable<Vector3D> vectors)
    {
        ImageFile.Write(scratch["a.nii"], new Series<float>(frames));
        File.WriteAllLines(scratch["a.bval"], bValues.Select(b => FormattableString.Invariant($"{b}")));
        File.WriteAllLines(scratch["a.bvec"], vectors.Select(vector => FormattableString.Invariant($"{vector.X} {vector.Y} {vector.Z}")));
        DiffusionScan scan = DiffusionFile.Read(scratch["a.nii"]);
        Assert.Equal(Isotropic, TensorModel.Fit(scan).Md[1, 1, 1], Isotropic / 500);
        return scan;
    }
}
