using System.Numerics;
using System.Runtime.InteropServices;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

/// <summary>Headers are built here from the standard's byte offsets, apart from the library's writer.</summary>
public sealed class NiftiTests : IDisposable
{
    private readonly Scratch scratch = new();
    private byte[] header = new byte[352];
    private bool bigEndian;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void EveryTypeIsReadInBothVersionsAndByteOrders(bool second, bool big)
    {
        bigEndian = big;
        void Check<T>(short code, int volumes = 1)
            where T : unmanaged, INumber<T>
        {
            Start(code, second);
            Series<float> read = Read([.. Enumerable.Range(1, 2 * volumes).Select(T.CreateChecked)]);
            Assert.Equal(Enumerable.Range(1, volumes).SelectMany(channel => new float[] { channel, channel + volumes }), read.Values());
        }

        Check<byte>(2);
        Check<short>(4);
        Check<int>(8);
        Check<float>(16);
        Check<float>(32, volumes: 2);
        Check<double>(64);
        Check<byte>(128, volumes: 3);
        Check<sbyte>(256);
        Check<ushort>(512);
        Check<uint>(768);
        Check<long>(1024);
        Check<ulong>(1280);
        Check<double>(1792, volumes: 2);
        Check<byte>(2304, volumes: 4);
    }

    [Theory]
    [InlineData(0, 7, 3)]
    [InlineData(float.NaN, float.NaN, 3)]
    [InlineData(0.5, 10, 11.5)]
    [Trait(Trouble.Trait, Trouble.OddVoxelValues)]
    public void ASlopeOfZeroOrNaNMeansUnscaled(float slope, float intercept, float expected)
    {
        Start(4);
        Put(112, slope, intercept);
        Assert.Equal(expected, Read<short>(3, 3).Values()[0]);
    }

    [Fact]
    public void TheQformIsReadWithItsHandednessAndUnits()
    {
        Start(2);
        Put(76, -1f, 100, 200, 300);
        Put<byte>(123, 3);
        Put<short>(252, 1);
        Put(256, 0, 0, MathF.Sqrt(0.5f), 1000, 2000, 3000);
        Images.AssertNear(new Affine(new(0, 0.1, 0), new(-0.2, 0, 0), new(0, 0, -0.3), new(1, 2, 3)), Read<byte>(0, 0).Grid.VoxelToWorld);
    }

    [Fact]
    public void TheSformWinsAndBothFormsAreWrittenBack()
    {
        Start(2);
        Put<short>(252, 1, 4);
        Put(256, 0f, 0, 0, 5, 6, 7);
        Put(280, -2f, 0.5f, 0, 1, 0, 2, 0, 2, 0, 0, 2, 3);
        Series<float> read = Read<byte>(0, 0);
        Assert.Equal(new Vector3D(-2, 0, 0), read.Grid.VoxelToWorld.X);
        Assert.Contains("mirror images", Assert.Single(ImageFile.ReadHeader(scratch["a.nii"]).Warnings));
        ImageFile.Write(scratch["b.nii"], read);
        Assert.Equal(header[252..328], File.ReadAllBytes(scratch["b.nii"])[252..328]);

        ImageFile.Write(scratch["b.nii"], read.Frames[0].Crop(new Box(1, 0, 0, 2, 1, 1)));
        Grid cropped = ImageFile.ReadGrid(scratch["b.nii"]);
        Assert.Equal((new Vector3D(-1, 2, 3), new Vector3D(6, 6, 7)), (cropped.VoxelToWorld.Offset, cropped.Forms!.Qform.Offset));
    }

    [Fact]
    public void AnAnalyzePairHasSpmsOriginAndAWarning()
    {
        bigEndian = true;
        Start(4);
        Put(344, 0);
        Put(108, 0f);
        Put<short>(253, 2, 1, 1);
        File.WriteAllBytes(scratch["a.hdr"], header[..348]);
        Assert.Contains("a.img is not beside it", Images.Refusal("a.hdr", () => ImageFile.Read(scratch["a.hdr"])));

        // These voxels start as a gzip file does.
        File.WriteAllBytes(scratch["a.img"], [0x1f, 0x8b, 8, 0]);
        Volume<float> read = ImageFile.Read(scratch["a.img"]);
        Assert.Equal([0x1f8b, 0x0800], read.Data);
        Assert.Equal(Affine.Scaling(new(-1, 1, 1)) with { Offset = new(1, 0, 0) }, read.Grid.VoxelToWorld);
        Assert.Contains("no orientation", Assert.Single(ImageFile.ReadHeader(scratch["a.hdr"]).Warnings));
    }

    [Fact]
    public void ALongAxisIsWrittenAsVersionTwo()
    {
        ImageFile.Write(scratch["a.nii"], Images.Counting(new Grid(40_000, 1, 1, Affine.Identity)));
        Assert.Equal("NIfTI-2", ImageFile.ReadHeader(scratch["a.nii"]).Format);
        Assert.Equal(39_999, ImageFile.Read(scratch["a.nii"]).Data[^1]);
        Mutations.AreReadOrRefused(scratch["a.nii"], () => ImageFile.ReadSeries(scratch["a.nii"]), reach: 540);
    }

    [Theory]
    [InlineData(30_000, "limit")]
    [InlineData(1000, "more than the file holds")]
    public void AHeaderThatClaimsTooMuchIsRefusedBeforeAllocating(short size, string message)
    {
        Start(16);
        Put<short>(40, 3, size, size, size);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Images.Refusal("a.nii", () => Read(0f)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5 << 20);
    }

    /// <summary>The expected values are nibabel's.</summary>
    [SharedDataFact]
    public void AFreeSurferVolumeLiesWhereNibabelPutsIt()
    {
        Grid grid = ImageFile.ReadGrid(SharedData.At("human/aomic1/orig.mgz"));
        Assert.Equal("LIA", AxisCodes.Of(grid));
        Images.AssertNear(new Vector3D(128.5060, -119.6774, 167.8022), grid.VoxelToWorld.Offset, 0.001);
    }

    /// <summary>The header of a 2D image of two voxels.</summary>
    private void Start(short type, bool second = false)
    {
        header = new byte[second ? 544 : 352];
        Put(0, header.Length - 4);
        (second ? "n+2\0\r\n\u001a\n"u8 : "n+1\0"u8).CopyTo(header.AsSpan(second ? 4 : 344));
        Put(second ? 12 : 70, type);
        if (second)
        {
            Put(16, 2L, 2, 1);
            Put(168, 544L);
        }
        else
        {
            Put<short>(40, 2, 2, 1);
            Put(108, 352f);
        }
    }

    private byte[] Bytes<T>(T[] values)
        where T : unmanaged =>
        [.. MemoryMarshal.AsBytes(values.AsSpan()).ToArray().Chunk(Marshal.SizeOf<T>())
            .SelectMany(bytes => bigEndian ? Enumerable.Reverse(bytes) : bytes)];

    private void Put<T>(int offset, params T[] values)
        where T : unmanaged => Bytes(values).CopyTo(header, offset);

    private Series<float> Read<T>(params T[] voxels)
        where T : unmanaged
    {
        File.WriteAllBytes(scratch["a.nii"], [.. header, .. Bytes(voxels)]);
        return ImageFile.ReadSeries(scratch["a.nii"]);
    }
}
