using System.Numerics;
using System.Text;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class StateTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void VolumesComeBackBitForBitAndShareWhatTheyShared()
    {
        Volume<float> image = Images.Counting(Images.Oblique).Frames[0];
        (image.Data[0], image.Data[1]) = (float.NaN, -0f);
        (Volume<float> copy, Volume<byte> mask, Volume<float> again) = Restored((image, image.Above(2), image));
        Assert.Equal(image.Data.Select(BitConverter.SingleToInt32Bits), copy.Data.Select(BitConverter.SingleToInt32Bits));
        Assert.Equal((image.Grid.VoxelToWorld, image.Grid.Forms), (copy.Grid.VoxelToWorld, copy.Grid.Forms));
        Assert.Same(copy.Grid, mask.Grid);
        Assert.Same(copy, again);
    }

    [Fact]
    public void ATransformOfAnyKindMapsAsBefore()
    {
        var field = new Volume<Vector3>(Phantom.Cube(6));
        field[2, 3, 3] = new Vector3(0.3f, 0.1f, -0.2f);
        Transform chain = new AffineTransform(Affine.Rotation(new Vector3D(0.1, 0.2, 0.3))).Then(new DisplacementField(field).Inverse());
        Vector3D point = field.Grid.World(field.Grid.Index(2, 3, 3));
        Assert.Equal(chain.Apply(point), Restored(chain).Apply(point));
    }

    [Fact]
    public void CollectionsTextAndReportsComeBack()
    {
        var sample = new Sample(
            ["a", "é\ud800"], new() { [3] = 0.1 }, new double[,] { { 1, 2, 3 }, { 4, 5, 6 } }, null, (7, "x"), [new Label(1, "grey", 0xff)]);
        Sample copy = Restored(sample);
        Assert.Equal(sample.Names, copy.Names);
        Assert.Equal(sample.Means, copy.Means);
        Assert.Equal(sample.Matrix, copy.Matrix);
        Assert.Equal((sample.Absent, sample.Pair), (copy.Absent, copy.Pair));
        Assert.Equal(sample.Labels, copy.Labels);
        HtmlReport part = new HtmlReport("title").Fact("a", 1).Warnings(["doubt"]).Section("b", "c");
        Assert.Equal(part.ToString(), new HtmlReport("title").Include(Restored(part)).ToString());
    }

    [Fact]
    public void WhatIsNotPlainDataIsRefusedAndLeavesNoFile()
    {
        Assert.Throws<NotSupportedException>(() => Restored(new Lazy<int>(() => 1)));
        Assert.Throws<NotSupportedException>(() => Restored<object>(new StringBuilder()));
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void AnotherVersionOfTheFormatIsRefused()
    {
        File.WriteAllText(scratch["state"], "gyrus state 2\n1234");
        Assert.Contains("delete it", Images.Refusal(scratch["state"], () => StateReader.Read<int>(scratch["state"])));
    }

    private T Restored<T>(T value)
    {
        StateWriter.Write(scratch["state"], value);
        return StateReader.Read<T>(scratch["state"]);
    }

    private sealed record Sample(
        IReadOnlyList<string> Names, Dictionary<int, double> Means, double[,] Matrix, double? Absent, (int, string)? Pair, Label[] Labels);
}
