using System.Numerics;
using System.Text;
using CsCheck;
using Gyrus.Formats;
using Gyrus.Formats.Tracts;
using Gyrus.Formats.Vtk;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Diffusion;

public sealed class TractogramFileTests : IDisposable
{
    private static readonly Vector3[][] Lines = [[new(1, 2, 3), new(4, 5, 6), new(7, 8, 10)], [new(-1, -2, -3), new(0, 0, 1)]];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.tck", false)]
    [InlineData("a.trk", false)]
    [InlineData("a.vtk", false)]
    [InlineData("a.vtk", true)]
    public void StreamlinesComeBackAsWritten(string name, bool lps) =>
        Gen.Select(Gen.Float[-99, 99].Array[3].Select(v => new Vector3(v)).Array[1, 400].Array[0, 30], Gen.Bool).ForAll(
            (lines, withGrid) =>
            {
                Grid? grid = withGrid ? Phantom.Centred(9, 8, 7, new(1, 2, 3), new(2, 0.3, 1)) : null;
                TractogramFile.Write(scratch[name], new Tractogram(lines) { Grid = grid }, lps);
                AssertHolds(lines, scratch[name]);
            },
            count: 10);

    [Fact]
    public void AnLpsFileHoldsNegatedPointsThatTheGeneralReaderTurnsBack()
    {
        TractogramFile.Write(scratch["a.vtk"], new Tractogram(Lines), lps: true);
        byte[] bytes = File.ReadAllBytes(scratch["a.vtk"]);
        Assert.Equal(-1, ByteOrder.Get<float>(bytes, bytes.AsSpan().IndexOf("float\n"u8) + 6, bigEndian: true));
        Assert.Equal(Lines.SelectMany(line => line), VtkReader.Read(scratch["a.vtk"]).Points);
    }

    [Fact]
    public void TrackVisPointsAreMillimetresFromTheFirstVoxelsCorner()
    {
        Grid grid = Phantom.Cube(4, 2).Reoriented("LPS");
        TractogramFile.Write(scratch["a.trk"], new Tractogram([[(Vector3)grid.World(1)]]) { Grid = grid });
        byte[] bytes = File.ReadAllBytes(scratch["a.trk"]);
        Assert.Equal(new Vector3(3, 1, 1), ByteOrder.Get<Vector3>(bytes, 1004, bigEndian: false));
        Assert.Equal("LPS", Encoding.ASCII.GetString(bytes, 948, 3));
    }

    [Fact]
    public void ReadsTextVtkAndVersionFiveWithPointsInAnyOrder()
    {
        File.WriteAllText(
            scratch["text.vtk"], "# vtk DataFile Version 3.0\nx\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 1 -1 -2 -3\nLINES 1 3\n2 1 0\n");
        AssertHolds(Lines[1..], scratch["text.vtk"]);
        using (FileStream file = File.Create(scratch["five.vtk"]))
        {
            file.Write("# vtk DataFile Version 5.1\nx\nBINARY\nDATASET POLYDATA\nPOINTS 2 double\n"u8);
            file.WriteValues<double>([0, 0, 1, -1, -2, -3], bigEndian: true);
            file.Write("\nLINES 2 2\nOFFSETS vtktypeint64\n"u8);
            file.WriteValues<long>([0, 2], bigEndian: true);
            file.Write("\nCONNECTIVITY vtktypeint64\n"u8);
            file.WriteValues<long>([1, 0], bigEndian: true);
        }

        Assert.True(TractogramFile.Recognises(scratch["five.vtk"]));
        AssertHolds(Lines[1..], scratch["five.vtk"]);
    }

    [Theory]
    [InlineData("a.tck")]
    [InlineData("a.trk")]
    [InlineData("a.vtk")]
    public void AFileCutShortIsRefusedByNameAndLeavesNoOutput(string name)
    {
        TractogramFile.Write(scratch[name], new Tractogram(Lines));
        byte[] whole = File.ReadAllBytes(scratch[name]);
        foreach (int missing in (int[])[26, 70, whole.Length - 20])
        {
            File.WriteAllBytes(scratch[name], whole[..^missing]);
            Assert.Contains(name, CommandLine.Refuses("convert", scratch[name], scratch["out.tck"]));
            Assert.False(File.Exists(scratch["out.tck"]));
        }
    }

    [Theory]
    [InlineData("a.trk", "")]
    [InlineData("a.vtk", "CELL_DATA 1\nPOINT_DATA 1\nSCALARS fa float\nLOOKUP_TABLE default\nabcd")]
    [InlineData("a.vtk.gz", "CELL_DATA 1\nFIELD f 1\nweight 1 1 float\nabcd")]
    public void ConversionSaysThatValuesAlongStreamlinesAreLeftBehind(string name, string arrays)
    {
        string plain = scratch[name[..5]];
        TractogramFile.Write(plain, new Tractogram([[Vector3.One]]));
        Assert.Empty(CommandLine.Run("convert", plain, scratch["plain.tck"]).Error);
        byte[] bytes = [.. File.ReadAllBytes(plain), .. arrays.Length > 0 ? System.Text.Encoding.ASCII.GetBytes(arrays) : new byte[4]];
        if (arrays.Length == 0)
        {
            const int ScalarsAt = 36;
            bytes[ScalarsAt] = 1;
        }

        File.WriteAllBytes(scratch[name], name.Length > 5 ? Images.Gzip(bytes) : bytes);
        Assert.Contains("not the values along them", CommandLine.Run("convert", scratch[name], scratch["b.tck"]).Error);
        Assert.Equal([[Vector3.One]], TractogramFile.Read(scratch["b.tck"]).Streamlines);
    }

    [Fact]
    public void ValuesAlongStreamlinesGoWithThemBetweenTrackVisAndVtk()
    {
        var values = new StreamlineValues([new("fa", 1, [1, 2, 3, 4, 5]), new("pair", 2, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9])], [new("weight", 1, [7, 8])]);
        TractogramFile.Write(scratch["a.trk"], new Tractogram(Lines) { ReadValues = () => values });
        Assert.Empty(CommandLine.Run("convert", scratch["a.trk"], scratch["b.vtk"]).Error);
        Assert.Empty(CommandLine.Run("convert", scratch["b.vtk"], scratch["c.trk"]).Error);
        AssertHolds(Lines, scratch["c.trk"]);
        Assert.Equivalent(values, TractogramFile.Read(scratch["c.trk"]).ReadValues!(), strict: true);
    }

    /// <summary>Both files hold the centre of voxel (1, 3, 17) of a scan of 4 × 8 × 20 voxels whose axes are RAS, in the order ASR.</summary>
    [Theory]
    [InlineData(4, 8, 20, 17.5f, 1.5f, 3.5f, "nibabel writes")]
    [InlineData(8, 20, 4, 3.5f, 17.5f, 1.5f, "the format defines")]
    public void AVoxelOrderThatPermutesTheAxesIsReadAsItsWriterMeantIt(int sizeX, int sizeY, int sizeZ, float x, float y, float z, string reading)
    {
        const int OrderAt = 948;
        var stored = new Vector3(x, y, z);
        var grid = new Grid(sizeX, sizeY, sizeZ, Affine.Identity);
        TractogramFile.Write(scratch["a.trk"], new Tractogram([[stored - new Vector3(0.5f)]]) { Grid = grid });
        byte[] bytes = File.ReadAllBytes(scratch["a.trk"]);
        "ASR"u8.CopyTo(bytes.AsSpan(OrderAt));
        File.WriteAllBytes(scratch["a.trk"], bytes);
        Assert.Equal([[new Vector3(1, 3, 17)]], Heard.Once(reading, () => TractogramFile.Read(scratch["a.trk"])).Streamlines);
    }

    [Fact]
    public void ConvertAndInfoTakeTractograms()
    {
        TractogramFile.Write(scratch["a.tck"], new Tractogram(Lines));
        CommandLine.Succeeds("convert", scratch["a.tck"], scratch["a.vtk"]);
        CommandLine.Succeeds("convert", scratch["a.vtk"], scratch["a.trk"]);
        AssertHolds(Lines, scratch["a.trk"]);
        Assert.Contains("2, with 5 points", CommandLine.Succeeds("info", scratch["a.vtk"]));
        Assert.Contains(".tck, .trk or .vtk", CommandLine.Refuses("convert", scratch["a.tck"], scratch["a.nii"]));
    }

    private static void AssertHolds(Vector3[][] expected, string path)
    {
        Vector3[][] read = [.. TractogramFile.Read(path).Streamlines];
        Assert.Equal(expected.Select(line => line.Length), read.Select(line => line.Length));
        Assert.True(expected.SelectMany(line => line).Zip(read.SelectMany(line => line), Vector3.Distance).All(distance => distance < 1e-3));
    }
}
