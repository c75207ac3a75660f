using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

/// <summary>Labels and signal that their storage or an earlier program has changed.</summary>
public sealed class StoredValueTests : IDisposable
{
    private static readonly int[] AllenIds = [484682470, 576073704, 576073732, 614454277];
    private static readonly Grid Cube = Phantom.Cube(24);
    private static readonly Volume<int> Shells = Phantom.Of(Cube, point => point.Length < 5 ? 41 : point.Length < 10 ? 17 : 0);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void InterpolatedLabelsAreRefused()
    {
        string path = Save(Shifted(Shells.ToFloat()));
        Assert.Contains("interpolated", Images.Refusal(path, () => ImageFile.ReadLabels(path)));
        string rim = Save(Shifted(Phantom.Of(Cube, point => point.Length < 5 ? 2f : point.Length < 9 ? 3 : 1)));
        Assert.Contains("interpolated", CommandLine.Refuses("laminar", "layer", "--rim", rim, "-o", scratch.Folder));
    }

    [Fact]
    public void InterpolatedLabelsThatWereRoundedAreWarnedOf()
    {
        Heard.Once("look interpolated", () => ImageFile.ReadLabels(Save(Shifted(Shells.ToFloat()).As<float, short>())));
        Heard.Nothing(() => ImageFile.ReadLabels(Save(Shells)));
        Heard.Nothing(() => ImageFile.ReadLabels(Save(Phantom.Of(Cube, point => point.X < 0 ? 0 : point.X < 1 ? 1 : 3))));
        Heard.Nothing(() => ImageFile.ReadLabels(Save(Phantom.Of(Cube, point => (int)point.Length))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    public void AnInterpolatedMaskKeepsItsSize(int inside)
    {
        Volume<float> mask = Phantom.Of(Phantom.Cube(40), point => point.Length < 16 ? (float)inside : 0);
        int found = Heard.Nothing(() => ImageFile.ReadMask(Save(Shifted(mask)))).CountInside();
        Assert.Equal(1, (double)found / mask.Above(0f).CountInside(), 0.02);
    }

    [Theory]
    [InlineData("image resample IN --voxel-size 0.5 --interpolation nearest -o b.nii")]
    [InlineData("image resample IN --voxel-size 0.5 -o b.nii")]
    [InlineData("apply IN -t none.tfm -r IN --interpolation nearest --outside 1 -o b.nii")]
    [InlineData("convert IN b.mgz")]
    public void LargeIdsInDoublePrecisionSurvive(string line)
    {
        string path = Save(Allen().As<int, double>());
        TransformFile.Write(scratch["none.tfm"], Transform.Identity);
        string[] words = [.. line.Split(' ').Select(word => word == "IN" ? path : word is "b.nii" or "b.mgz" or "none.tfm" ? scratch[word] : word)];
        CommandLine.Succeeds(words);
        Assert.Equal(AllenIds, Heard.Nothing(() => ImageFile.ReadLabels(words[^1])).Data.Distinct().Order());
    }

    [Fact]
    public void IdsThatSinglePrecisionRoundedAreRestoredFromTheirTableOrWarnedOf()
    {
        Heard.Once("float32", () => ImageFile.ReadLabels(Save(Allen().ToFloat().As<float, int>())));
        string path = Save(Allen().ToFloat());
        Heard.Once("float32", () => ImageFile.ReadLabels(path));
        LabelFile.Write(ImageFormats.WithEnding(path, ".tsv"), AllenIds.Select(id => Label.WithDefaultColour(id, "region")));

        // The two middle ids round to one value, which no table can part again.
        int[] found = Heard.Once("such as 576073728", () => ImageFile.ReadLabels(path)).Data;
        Assert.Equal([AllenIds[0], 576073728, AllenIds[3]], found.Distinct());
    }

    [Fact]
    public void AScanIsNotTakenForLabelsOrAMask()
    {
        var random = new Random(1);
        string scan = Save(Phantom.Of(Cube, _ => (short)random.Next(100, 900)));
        Assert.Contains("swapped", CommandLine.Refuses("image", "stats", Save(Shells), "--labels", scan, "-o", scratch["a.tsv"]));
        Heard.Once("looks like a scan", () => ImageFile.ReadLabels(scan));
        Heard.Once("looks like a scan", () => ImageFile.ReadMask(scan));
    }

    [Fact]
    public void SignalThatTurnedNegativeIsReadAsUnsigned()
    {
        Volume<int> truth = Peak(45_000);
        string path = Save(new Volume<short>(truth.Grid, Array.ConvertAll(truth.Data, value => (short)value)));
        Assert.Equal(truth.ToFloat().Data, Heard.Once("overflowed", () => ImageFile.Read(path)).Data);
    }

    [Fact]
    public void SignalThatWrappedOrWasClippedIsWarnedOf()
    {
        Volume<int> truth = Peak(90_000);
        string wrapped = Save(new Volume<ushort>(truth.Grid, Array.ConvertAll(truth.Data, value => (ushort)value)));
        Heard.Once("started again from 0", () => ImageFile.Read(wrapped));
        Heard.Once("clipped", () => ImageFile.Read(Save(truth.As<int, short>())));
    }

    [Fact]
    public void APhaseAndAMarkForMissingVoxelsAreNoOverflow()
    {
        Volume<short> phase = Phantom.Of(Cube, point => (short)(int)(7000 * point.X + 900 * point.Y));
        Volume<short> marked = Phantom.Of(Cube, point => point.Length < 8 ? (short)500 : short.MinValue);
        Assert.All([phase, marked], stored => Assert.Equal(stored.ToFloat().Data, Heard.Nothing(() => ImageFile.Read(Save(stored))).Data));
    }

    private static Volume<int> Allen() => Phantom.Of(Phantom.Cube(12), point => AllenIds[(int)(point.X + 6) / 3]);

    private static Volume<int> Peak(int height) => Phantom.Of(Phantom.Cube(32), point => (int)(height * Math.Exp(-point.Dot(point) / 100)));

    private static Volume<float> Shifted(Volume<float> image) =>
        Resampler.Resample(image, new AffineTransform(Affine.Translation(new Vector3D(0.3, 0.4, 0.2))), image.Grid);

    private string Save<T>(Volume<T> volume)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        string path = scratch[$"{Directory.GetFiles(scratch.Folder).Length}.nii"];
        ImageFile.Write(path, volume);
        return path;
    }
}
