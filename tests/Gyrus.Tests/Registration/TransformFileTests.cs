using System.Numerics;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Registration;

/// <summary>The expected points are those that ITK 5.2's TransformPoint gives for the same files.</summary>
public sealed class TransformFileTests : IDisposable
{
    private const string Signature = "#Insight Transform File V1.0\n";
    private static readonly Vector3D Probe = new(-100, -80, 60);
    private static readonly Affine Skewed = Affine.Rotation(new(0.3, -0.2, 0.5)) * new Affine(
        new(1.1, 0, 0), new(0.1, 0.9, 0), new(0, 0, 1), new(3, -4, 5));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Euler3D", ".3 .2 -.4 4 5 6", "7 8 9 1", -128.6769, -21.5631, 65.128)]
    [InlineData("Euler3D", ".3 .2 -.4 4 5 6", "7 8 9 0", -127.4435, -28.3388, 66.3774)]
    [InlineData("CenteredEuler3D", ".3 .2 -.4 7 8 9 4 5 6", "7 8 9 0", -127.4435, -28.3388, 66.3774)]
    [InlineData("VersorRigid3D", ".1 .2 -.3 4 5 6", "7 8 9", -138.6202, -6.9941, 25.5362)]
    [InlineData("QuaternionRigid", ".5 .5 -.1 .7 4 5 6", "7 8 9", -132.32, -40.24, -16.2)]
    [InlineData("Similarity3D", ".1 .2 -.3 4 5 6 1.2", "7 8 9", -164.1443, -5.7929, 27.6434)]
    [InlineData("ScaleVersor3D", ".1 .2 -.3 4 5 6 1.2 .9 1.1", "7 8 9", -157.2202, 0.2059, 30.6362)]
    [InlineData("ScaleSkewVersor3D", ".1 .2 -.3 4 5 6 1.2 .9 1.1 .01 .02 .03 .04 .05 .06", "7 8 9", -158.9602, -4.6241, 39.6062)]
    [InlineData("Scale", "1.2 .9 1.1", "7 8 9", -118.6, -72.8, 65.1)]
    [InlineData("CenteredAffine", "1 .1 .2 .3 1 0 0 .1 1 1 2 3 4 5 6", "1 2 3", -123.2, -114.7, 73.8)]
    public void EachLinearClassMapsAsInItk(string kind, string parameters, string centre, double x, double y, double z) =>
        AssertMaps(Save(Signature + Record(kind, parameters, centre)), new Vector3D(x, y, z));

    [SharedDataTheory]
    [InlineData("ants_affine.mat", -4.459, -11.4535, 127.5538)]
    [InlineData("euler3d.tfm", -101.7769, -73.2566, 62.9337)]
    [InlineData("fsnative_to_bold.tfm", -96.2984, 17.6318, 45.2693)]
    [InlineData("series.tfm", -100.7051, -79.4079, 59.6923)]
    [InlineData("slicer_affine.tfm", -100, -41.6661, 90.5473)]
    [InlineData("slicer_bspline.tfm", -0.023, -10.1759, -19.9328)]
    [InlineData("slicer_rigid3d.tfm", -100, -39.282, 91.9615)]
    [InlineData("slicer_two.tfm", -100, 9.5775, 97.8678)]
    public void RealFilesMapAsInItk(string name, double x, double y, double z) =>
        AssertMaps(SharedData.At("fetal/transforms/" + name), new Vector3D(x, y, z));

    [SharedDataFact]
    public void ARealSplineIsInverted()
    {
        Transform spline = TransformFile.Read(SharedData.At("fetal/transforms/slicer_bspline.tfm"));

        Assert.InRange((spline.Inverse().Apply(spline.Apply(Probe)) - Probe).Length, 0, 0.05);
    }

    [Fact]
    public void ACompositeRunsBackwardsAndAListForwards()
    {
        string steps = Record("Scale", "2 2 2", "0 0 0") + Record("Translation", "0 0 1", "");

        AssertMaps(Save(Signature + steps), new Vector3D(-200, -160, 121));
        AssertMaps(Save(Signature + "Transform: CompositeTransform_double_3_3\n" + steps), new Vector3D(-200, -160, 122));
    }

    [Fact]
    public void ASplineOfEqualKnotsShiftsOnlyWithinItsSupport()
    {
        string knots = string.Join(' ', Enumerable.Range(0, 3 * 64).Select(i => 1 + i / 64));
        Transform spline = TransformFile.Read(Save(Signature + Record("BSpline", knots, "4 4 4 -15 -15 -15 10 10 10 1 0 0 0 1 0 0 0 1")));

        Assert.InRange((spline.Apply(new Vector3D(1, 1, 1)) - new Vector3D(0, -1, 4)).Length, 0, 1e-4);
        Assert.Equal(new Vector3D(9, 0, 0), spline.Apply(new Vector3D(9, 0, 0)));
    }

    [Theory]
    [InlineData("a.tfm")]
    [InlineData("a.mat")]
    public void ListsOfAffinesSurviveExactly(string name)
    {
        ItkTransformFile.Write(scratch[name], [Skewed, Affine.Identity]);

        Assert.Equal([Skewed, Affine.Identity], ItkTransformFile.ReadAffines(scratch[name]));
    }

    [Theory]
    [InlineData("1,5 -2 3,250")]
    [InlineData("1.5, -2, 3.25")]
    [InlineData("1,5;-2;3,25")]
    public void DecimalCommasAndOtherSeparatorsAreRead(string shift)
    {
        File.WriteAllText(scratch["a.tfm"], $"Transform: TranslationTransform_double_3_3\nParameters: {shift}\n");
        Assert.Equal(new Vector3D(-1.5, 2, 3.25), TransformFile.Read(scratch["a.tfm"]).Apply(default(Vector3D)));
        File.WriteAllText(scratch["a.tfm"], "Transform: TranslationTransform_double_3_3\nParameters: 1,500 0 0\n");
        Assert.Contains("fraction or thousands", Images.Refusal("a.tfm", () => TransformFile.Read(scratch["a.tfm"])));
    }

    [Fact]
    public void AWarpIsStoredInLps()
    {
        Grid grid = Phantom.Centred(4, 5, 6, new Vector3D(1, 2, 3), new Vector3D(0.3, 0, 0.2));

        TransformFile.Write(scratch["warp.nii.gz"], new AffineTransform(Affine.Translation(new(1, 2, 3))), grid);

        Assert.Equal([-1f, -2f, 3f], ImageFile.ReadSeries(scratch["warp.nii.gz"]).Frames.Select(frame => frame.Data[7]));
        Assert.Equal(new Vector3(1, 2, 3), Assert.IsType<DisplacementField>(TransformFile.Read(scratch["warp.nii.gz"])).Displacements.Data[7]);
    }

    [Theory]
    [InlineData("#Insight Transform File V1.0", "no transform")]
    [InlineData("1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n", "not an ITK transform")]
    [InlineData("Transform: AffineTransform_double_3_3\nParameters: 1 0 0 0 1", "5 parameters")]
    [InlineData("Transform: AffineTransform_double_2_2\nParameters: 1 0 0 1 0 0", "three-dimensional")]
    [InlineData("Transform: TranslationTransform_double_3_3\nParameters: 1 nan 0", "line 2")]
    [InlineData("Transform: BSplineTransform_double_3_3\nParameters: 1\nFixedParameters: 2000 2000 2000 0 0 0 1 1 1", "1 parameters")]
    public void FaultsAreNamed(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => TransformFile.Read(Save(text))).Message;

        Assert.Contains(cause, message);
        Assert.Contains("given.tfm", message);
    }

    [Fact]
    public void ABinaryFileCutAnywhereIsRefused()
    {
        TransformFile.Write(scratch["a.mat"], new AffineTransform(Skewed));
        byte[] whole = File.ReadAllBytes(scratch["a.mat"]);

        for (int length = 0; length < whole.Length; length++)
        {
            File.WriteAllBytes(scratch["a.mat"], whole[..length]);
            Assert.Throws<InputException>(() => TransformFile.Read(scratch["a.mat"]));
        }
    }

    private static string Record(string kind, string parameters, string centre) =>
        $"Transform: {kind}Transform_double_3_3\nParameters: {parameters}\nFixedParameters: {centre}\n";

    private static void AssertMaps(string path, Vector3D expected) =>
        Assert.InRange((TransformFile.Read(path).Apply(Probe) - expected).Length, 0, 1e-3);

    private string Save(string text)
    {
        File.WriteAllText(scratch["given.tfm"], text);
        return scratch["given.tfm"];
    }
}
