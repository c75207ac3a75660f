using System.IO.Compression;
using System.Numerics;
using CsCheck;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

/// <summary>What holds for every image format.</summary>
public sealed class ImageFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => ["a.nii", "a.NII.GZ", "a.hdr", "a.img.gz", "a.mgh", "a.mgz", "a.nrrd", "a.nhdr"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryVoxelTypeSurvives(string name)
    {
        bool narrow = name.Contains(".mg", StringComparison.Ordinal);
        RoundTrip<byte>(name, 0, byte.MaxValue);
        RoundTrip(name, sbyte.MinValue, sbyte.MaxValue);
        RoundTrip(name, short.MinValue, short.MaxValue);
        RoundTrip<ushort>(name, 0, ushort.MaxValue);
        RoundTrip(name, int.MinValue, int.MaxValue);
        RoundTrip(name, 0u, narrow ? int.MaxValue : uint.MaxValue);
        RoundTrip(name, -1, narrow ? int.MaxValue : long.MaxValue - 1);
        RoundTrip(name, 0ul, narrow ? int.MaxValue : ulong.MaxValue - 1);
        RoundTrip(name, float.NaN, float.NegativeInfinity);
        RoundTrip(name, -0.5, narrow ? 0.25 : Math.PI);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnyGridSurvives(string name)
    {
        static Gen<Vector3D> Vectors(double least, double most) => Gen.Double[least, most].Array[3].Select(v => new Vector3D(v[0], v[1], v[2]));
        Gen<Grid> grids = Gen.Select(
            Gen.Int[1, 4].Array[3], Vectors(-3, 3), Vectors(0.05, 5), Vectors(-200, 200), Gen.Int[0, 47].Select(Images.AxisOrders.ElementAt),
            (size, turn, spacing, origin, order) =>
                new Grid(size[0], size[1], size[2], Affine.Translation(origin) * Affine.Rotation(turn) * Affine.Scaling(spacing)).Reoriented(order));
        grids.ForAll(count: 25, property: grid =>
        {
            ImageFile.Write(scratch[name], new Series<float>(Images.Counting(grid, 2).Frames) { FrameSeconds = 1.5 });
            Series<float> read = ImageFile.ReadSeries(scratch[name]);
            Assert.True(read.Grid.Matches(grid));
            Assert.Equal(Images.Counting(grid, 2).Values(), read.Values());
            Assert.Equal(1.5, read.FrameSeconds);
            Images.AssertNear(grid.VoxelToWorld, read.Grid.Forms?.Qform ?? read.Grid.VoxelToWorld, 0.005);
        });
    }

    [Theory]
    [InlineData("a.nii", 3)]
    [InlineData("a.nii", 6)]
    [InlineData("a.nrrd", 3)]
    [InlineData("a.nrrd", 6)]
    public void TheFifthDimensionSurvives(string name, int volumes)
    {
        ImageFile.Write(scratch[name], new Series<float>(Images.Counting(Images.Oblique, volumes).Frames) { Components = 3 });
        Series<float> read = ImageFile.ReadSeries(scratch[name]);
        Assert.Equal((volumes, 3), (read.Frames.Count, read.Components));
        Assert.Contains($"series of {volumes} volumes", Images.Refusal(name, () => ImageFile.Read(scratch[name])));
    }

    [Theory]
    [InlineData("a.nii", 352)]
    [InlineData("a.nii.gz", 400)]
    [InlineData("a.hdr", 348)]
    [InlineData("a.mgh", 90)]
    [InlineData("a.nrrd", 900)]
    [InlineData("a.nhdr", 900)]
    public void DamagedFilesAreReadOrRefused(string name, int reach)
    {
        var header = new ImageHeader(Images.Oblique, VoxelType.Float32) { Frames = 4, FrameSeconds = 2, Gradients = GradientFileTests.Table };
        ImageFormats.Write(scratch[name], header, Images.Counting(Images.Oblique, 4).Frames);
        Mutations.AreReadOrRefused(scratch[name], () => ImageFile.ReadSeries(scratch[name]), rounds: 400, reach);
    }

    [Theory]
    [InlineData("a.nii")]
    [InlineData("a.nii.gz")]
    [InlineData("a.mgh")]
    [InlineData("a.mgz")]
    [InlineData("a.nrrd")]
    public void AFileCutShortIsRefusedAndLeavesNothing(string name)
    {
        ImageFile.Write(scratch[name], Images.Counting(Phantom.Cube(12), 3));
        File.WriteAllBytes(scratch[name], File.ReadAllBytes(scratch[name])[..^300]);
        Assert.Matches($"{name}.*cut short", CommandLine.Refuses("convert", scratch[name], scratch["never.nii"]));
        Assert.Equal([scratch[name]], Directory.GetFiles(scratch.Folder));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("ab", "not a NIfTI")]
    [InlineData("\n<!DOCTYPE html>", "web page")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    public void WhatIsNoImageIsNamed(string content, string message)
    {
        File.WriteAllText(scratch["a.nii.gz"], content);
        Assert.Contains(message, Images.Refusal("a.nii.gz", () => ImageFile.Read(scratch["a.nii.gz"])));
    }

    [Theory]
    [InlineData("a.nii.gz")]
    [InlineData("a.nrrd")]
    public void AWrongChecksumIsNoticed(string name)
    {
        ImageFile.Write(scratch[name], Images.Counting(Phantom.Cube(40)));
        byte[] bytes = File.ReadAllBytes(scratch[name]);
        bytes[^6] ^= 1;
        File.WriteAllBytes(scratch[name], bytes);
        Assert.Contains("damaged", Images.Refusal(name, () => ImageFile.Read(scratch[name])));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.OddVoxelValues)]
    public void LabelsStoredAsFloatsAreRounded()
    {
        var grid = new Grid(4, 1, 1, Affine.Identity);
        ImageFile.Write(scratch["a.nii"], new Volume<double>(grid, [1.99999, double.NaN, -3.0001, 614454277]));
        Assert.Equal([2, 0, -3, 614454277], ImageFile.ReadLabels(scratch["a.nii"]).Data);
        Assert.Equal([1, 0, 0, 1], ImageFile.ReadMask(scratch["a.nii"]).Data);
        ImageFile.Write(scratch["a.nii"], new Volume<uint>(grid, [0, 1, 2, uint.MaxValue]));
        Assert.Contains("too large for a label", Images.Refusal("a.nii", () => ImageFile.ReadLabels(scratch["a.nii"])));
        Assert.Contains("32-bit", Assert.Throws<InputException>(() => ImageFile.Convert(scratch["a.nii"], scratch["a.mgz"])).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1 << 19)]
    [InlineData((8 << 20) + 5)]
    public void ParallelCompressionGivesOneGzipStreamOnAnyThreadCount(int length)
    {
        byte[] content = new byte[length];
        new Random(1).NextBytes(content.AsSpan(0, Math.Min(length, 600_000)));
        foreach (int threads in new[] { 1, 3 })
        {
            Parallelism.Threads = threads;
            AtomicFile.Write(scratch[$"{threads}.gz"], zipped: true, stream => stream.Write(content));
        }

        using var expanded = new MemoryStream();
        using var gzip = new GZipStream(File.OpenRead(scratch["3.gz"]), CompressionMode.Decompress);
        gzip.CopyTo(expanded);
        Assert.True(content.AsSpan().SequenceEqual(expanded.ToArray()));
        Assert.True(File.ReadAllBytes(scratch["1.gz"]).AsSpan().SequenceEqual(File.ReadAllBytes(scratch["3.gz"])));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAlone()
    {
        AtomicFile.WriteText(scratch["deep/a.txt"], "old");
        Assert.Contains("disk full", Images.Refusal("a.txt", () => AtomicFile.Write(scratch["deep/a.txt"], stream =>
        {
            stream.WriteByte(1);
            throw new IOException("disk full");
        })));
        Assert.Equal(["old"], Directory.GetFiles(scratch["deep"]).Select(File.ReadAllText));
    }

    [SharedDataFact]
    public void EveryRealImageOpens()
    {
        const int LargestReadInFull = 1 << 20;
        string[] paths =
            [.. Directory.GetFiles(SharedData.Root, "*", SearchOption.AllDirectories).Where(path => ImageFormats.Ending(path) is not null)];
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            using ImageSource image = ImageFormats.Open(path);
            Assert.True(image.Header.DataBytes > LargestReadInFull || image.Volumes<float>().Count() == image.Header.Volumes);
        });
    }

    private void RoundTrip<T>(string name, T low, T high)
        where T : unmanaged, INumber<T>
    {
        ImageFile.Write(scratch[name], new Volume<T>(new Grid(2, 1, 1, Affine.Identity), [low, high]));
        Assert.Equal([low, high], ImageFile.ReadSeries<T>(scratch[name]).Values());
    }
}
