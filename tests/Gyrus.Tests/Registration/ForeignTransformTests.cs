using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Registration;

public sealed class ForeignTransformTests : IDisposable
{
    private static readonly Affine Truth = Affine.Translation(new Vector3D(4, 3, 2)) * Affine.Rotation(new Vector3D(0.1, -0.2, 0.3));
    private static readonly Grid Field = Phantom.Centred(8, 9, 10, new Vector3D(3, 4, 5), new Vector3D(0, 0.2, 0));
    private static readonly Vector3D Point = new(2, -3, 5);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Intent.Vector, "NREG_TRANS", 0, true)]
    [InlineData(Intent.Vector, "NREG_TRANS", 1, false)]
    [InlineData(Intent.Vector, "NREG_TRANS", 2, true)]
    [InlineData(Intent.Vector, "Mapping", 0, true)]
    [InlineData(Intent.Displacement, "", 0, false)]
    public void FieldsInRasAreReadAndKeepTheirMeaningWhenConverted(int code, string name, int kind, bool positions)
    {
        string path = Save(new Intent(code, name, kind), positions);
        AssertTrue(path);
        Images.AssertNear(Point, TransformFile.Read(path).Inverse().Apply(Truth.Apply(Point)), 0.02);

        ImageFile.Convert(path, scratch["b.nii.gz"]);
        AssertTrue(scratch["b.nii.gz"]);
        if (positions)
        {
            Assert.Contains("gyrus compose", CommandLine.Refuses("convert", path, scratch["c.nrrd"]));
            return;
        }

        ImageFile.Convert(path, scratch["c.nrrd"]);
        AssertTrue(scratch["c.nrrd"]);
        ImageFile.Convert(scratch["c.nrrd"], scratch["d.nii"]);
        AssertTrue(scratch["d.nii"]);
    }

    [Theory]
    [InlineData(Intent.Vector, "NREG_TRANS", 5, "NiftyReg")]
    [InlineData(2006, "", 0, "FSL")]
    [InlineData(Intent.Vector, "", 0, "positions")]
    public void OtherFieldsAreRefusedByName(int code, string name, int kind, string cause)
    {
        string path = Save(new Intent(code, name, kind), positions: true);
        Assert.Contains(cause, Images.Refusal(path, () => TransformFile.Read(path)));
    }

    [Theory]
    [InlineData("a.lta", "type = 1\nnxforms = 1\n", "FreeSurfer")]
    [InlineData("a.xfm", "MNI Transform File\n", "MNI")]
    [InlineData("a.txt", "(Transform \"EulerTransform\")\n", "elastix")]
    [InlineData("a.aff12.1D", "1 0 0 0 0 1 0 0 0 0 1 0\n", "AFNI")]
    [InlineData("a.mat", "MATLAB 5.0 MAT-file", "SPM")]
    [InlineData("a.mat", "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n", "FSL or NiftyReg")]
    public void OtherMatricesAreRefusedByName(string name, string content, string program)
    {
        File.WriteAllText(scratch[name], content);
        Assert.Contains(program, Images.Refusal(name, () => TransformFile.Read(scratch[name])));
    }

    [Fact]
    public void AStatisticKeepsItsDegreesOfFreedom()
    {
        var statistic = new Intent(3, "spmT", 27);
        ImageFormats.Write(scratch["t.nii"], new ImageHeader(Field, VoxelType.Float32) { Intent = statistic }, Images.Counting(Field).Frames);
        CommandLine.Succeeds("image", "reorient", scratch["t.nii"], "--axes", "LIA", "-o", scratch["b.nii.gz"]);
        Assert.Equal(statistic, ImageFile.ReadHeader(scratch["b.nii.gz"]).Intent);
        Assert.Contains("degrees of freedom", CommandLine.Run("convert", scratch["t.nii"], scratch["t.mgz"]).Error);
    }

    private static void AssertTrue(string path) => Images.AssertNear(Truth.Apply(Point), TransformFile.Read(path).Apply(Point), 1e-3);

    private string Save(Intent intent, bool positions)
    {
        ImageFormats.Write(
            scratch["a.nii"],
            new ImageHeader(Field, VoxelType.Float32) { Frames = 3, Components = 3, Intent = intent },
            Enumerable.Range(0, 3).Select(axis => Phantom.Of(Field, point => (float)(Truth.Apply(point) - (positions ? default : point))[axis])));
        return scratch["a.nii"];
    }
}
