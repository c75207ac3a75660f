using System.IO.Compression;
using System.Numerics;
using System.Text;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Surfaces;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Surfaces;

public sealed class MeshFileTests : IDisposable
{
    private const string Obj = "# né\nv 0 0 0\nv 1 0 0 1\nv 1 1 0\nv 0 1 0\nvn 0 0 1\nf 1/1/1 2//1 \\\n -2 -1 # square\n";
    private const string Corners = "0 0 0 1 0 0 1 1 0 0 1 0\n";
    private const string Vtk = "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 double\n" + Corners + "POLYGONS 1 5\n4 0 1 2 3\n";
    private const string Vtk5 =
        "# vtk DataFile Version 5.1\nx\nASCII\nDATASET UNSTRUCTURED_GRID\nFIELD f 1\nnote 1 1 string\nhello\nPOINTS 4 float\n" + Corners
        + "METADATA\nINFORMATION 0\n\nCELLS 2 4\nOFFSETS vtktypeint64\n0 4\nCONNECTIVITY vtktypeint64\n0 1 2 3\nCELL_TYPES 1\n9\n";

    private const string Ply = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
        + "element face 1\nproperty list uchar int vertex_index\nproperty uchar red\nend_header\n" + Corners + "4 0 1 2 3 255\n";

    private static readonly Mesh Square = new([new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0)], [0, 1, 2, 0, 2, 3]);
    private readonly Scratch scratch = new();

    public static TheoryData<string> MeshNames => ["a.surf.gii", "a.gii.gz", "A.VTK", "a.ply", "a.obj", "lh.white", "rh.inflated"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(MeshNames))]
    public void MeshesComeBackExactly(string name)
    {
        Mesh ball = Shapes.Ball(0.37);
        MeshFile.Write(scratch[name], ball);
        Assert.Equal(ball.Vertices, MeshFile.Read(scratch[name]).Vertices);
        Assert.Equal(ball.Triangles, MeshFile.Read(scratch[name]).Triangles);
    }

    [Theory]
    [InlineData("a.obj", Obj)]
    [InlineData("a.vtk", Vtk)]
    [InlineData("b.vtk", Vtk5)]
    [InlineData("a.ply", Ply)]
    public void TextIsReadHoweverItWasSaved(string name, string text)
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.Latin1, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            foreach (string lineEnd in (string[])["\n", "\r\n", "\r"])
            {
                File.WriteAllText(scratch[name], text.ReplaceLineEndings(lineEnd), encoding);
                Shapes.AssertSame(Square, MeshFile.Read(scratch[name]));
            }
        }
    }

    [Fact]
    public void SlicersLpsIsTurnedToRas() =>
        Assert.Equal(new Vector3(-1, -1, 0), MeshFile.Read(Saved("a.vtk", Vtk.Replace("\n\n", "\n3D Slicer output. SPACE=LPS\n"))).Vertices[2]);

    [Fact]
    public void StripsKeepTheirOrientation()
    {
        Mesh mesh = MeshFile.Read(Saved("a.vtk", Vtk.Replace("POLYGONS 1 5\n4 0 1 2 3", "TRIANGLE_STRIPS 1 5\n4 0 1 3 2")));
        Assert.All([0, 1], face => Assert.Equal(new Vector3(0, 0, 0.5f), Triangle.Of(mesh, face).AreaVector));
    }

    [Theory]
    [InlineData("ASCII")]
    [InlineData("Base64Binary")]
    [InlineData("GZipBase64Binary")]
    [InlineData("ExternalFileBinary")]
    public void EveryGiftiEncodingIsReadBigEndianAndByColumns(string encoding)
    {
        using MemoryStream raw = new(), packed = new();
        raw.WriteValues<double>([1, 2, 3, 4, 5, 6], bigEndian: true);
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(raw.ToArray());
        }

        File.WriteAllBytes(scratch["values.dat"], [0, 0, .. raw.ToArray()]);
        string data = encoding == "ASCII" ? "1 2 3\n4 5 6" : Convert.ToBase64String((encoding[0] == 'G' ? packed : raw).ToArray());
        Assert.Equal([[1, 2, 3], [4, 5, 6]], VertexDataFile.Read(Saved("a.gii", Gifti(encoding, data))).Select(map => map.Values));
    }

    [Theory]
    [InlineData("values.dat", "../values.dat", "same folder")]
    [InlineData("Dim0='3'", "Dim0='2000000000'", "limit")]
    [InlineData("<Data>", "<Data>&secret;", "XML")]
    [InlineData("<Data>", "<a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><Data>", "nested")]
    public void UnsafeGiftiIsRefused(string original, string replacement, string cause)
    {
        string text = "<!DOCTYPE GIFTI [<!ENTITY secret SYSTEM 'values.dat'>]>" + Gifti("ExternalFileBinary", "").Replace(original, replacement);
        File.WriteAllBytes(scratch["values.dat"], new byte[50]);
        Assert.Contains(cause, Assert.Throws<InputException>(() => VertexDataFile.Read(Saved("a.gii", text))).Message);
    }

    [Theory]
    [InlineData(0, 10, -20, 30)]
    [InlineData(1, 0, 0, 0)]
    [Trait(Trouble.Trait, Trouble.FreeSurferOffset)]
    public void FreeSurfersOffsetIsAppliedUnlessTheSurfaceIsInScannerSpace(byte inScannerSpace, float x, float y, float z)
    {
        MeshFile.Write(scratch["lh.white"], Square);
        string text = File.ReadAllText(scratch["lh.white"], Encoding.Latin1).Replace("cras   = 0 0 0", "cras   = 10 -20 30");
        byte[] bytes = Encoding.Latin1.GetBytes(text);
        bytes[text.IndexOf("valid", StringComparison.Ordinal) - 5] = inScannerSpace;
        File.WriteAllBytes(scratch["lh.white"], bytes);
        File.WriteAllBytes(scratch["lh.sphere"], bytes);
        MeshFile.Convert(scratch["lh.white"], scratch["lh.pial"]);
        Assert.Equal(new Vector3(x + 1, y + 1, z), MeshFile.Read(scratch["lh.white"], out MeshMetadata metadata).Vertices[2]);
        Assert.Equal(("CortexLeft", "GrayWhite"), (metadata.Structure, metadata.Boundary));
        Shapes.AssertSame(MeshFile.Read(scratch["lh.white"]), MeshFile.Read(scratch["lh.pial"]));
        Shapes.AssertSame(Square, MeshFile.Read(scratch["lh.sphere"]));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.FreeSurferOffset)]
    public void FreeSurfersOffsetInGiftiIsApplied()
    {
        MeshFile.Write(scratch["a.gii"], Square);
        string offset = string.Concat("RAS".Select(axis => $"<MD><Name>VolGeomC_{axis}</Name><Value>2.5</Value></MD>"));
        string text = File.ReadAllText(scratch["a.gii"]).Replace("<MetaData>", "<MetaData>" + offset);
        Assert.Equal(Vector3.Zero, MeshFile.Read(Saved("a.gii", text)).Vertices[0]);
        Assert.Equal(new Vector3(2.5f), MeshFile.Read(Saved("a.gii", text.Replace("SCANNER_ANAT", "UNKNOWN"))).Vertices[0]);
    }

    [Theory]
    [InlineData("a.shape.gii")]
    [InlineData("lh.thickness")]
    [InlineData("lh.a.mgz")]
    public void ValuesComeBack(string name)
    {
        float[] values = [1.5f, float.NaN, -3e-9f];
        VertexDataFile.Write(scratch[name], [new VertexMap("a <b> & \u0001", values)]);
        Assert.Equal(values, Assert.Single(VertexDataFile.Read(scratch[name])).Values);
    }

    [Theory]
    [InlineData("a.label.gii")]
    [InlineData("lh.a.annot")]
    public void LabelsKeepTheirNamesEvenIfTheirColoursAreTheSame(string name)
    {
        VertexDataFile.WriteLabels(
            scratch[name], new VertexLabels("a", [614454277, 0, 7], [new(7, "Área <1>", 0x102030), new(614454277, "b", 0x102030)]));
        VertexLabels read = VertexDataFile.ReadLabels(scratch[name]);
        Assert.Equal(["b", "unknown", "Área <1>"], read.Ids.Select(id => read.Table.Single(label => label.Id == id).Name));
        Assert.Equal(0x102030, read.Table.Single(label => label.Id == read.Ids[2]).Colour);
    }

    [Fact]
    public void ConversionKeepsDataWhereItCanAndSaysWhatItDrops()
    {
        SurfaceFiles.Write(scratch["a.gii"], Everything());
        Assert.Contains("names and colours", Assert.Single(MeshFile.Convert(scratch["a.gii"], scratch["b.vtk"])));
        Assert.Empty(MeshFile.Convert(scratch["b.vtk"], scratch["c.ply"]));
        Assert.Equal(["first map", "x_2"], VertexDataFile.Read(scratch["c.ply"]).Select(map => map.Name));
        Assert.Equal([0, 1, 1, 20000001], VertexDataFile.ReadLabels(scratch["c.ply"]).Ids);
        Assert.Equal(2, MeshFile.Convert(scratch["c.ply"], scratch["d.obj"]).Count);
        Assert.Contains("a mesh", CommandLine.Refuses("convert", scratch["d.obj"], scratch["e.shape.gii"]));
        Assert.False(File.Exists(scratch["e.shape.gii"]));
    }

    [Fact]
    public void DamagedFilesAreReadOrRefusedButNeverCrash()
    {
        var random = new Random(4);
        string[] written = [.. ((string[])["a.gii", "b.vtk", "c.ply", "lh.white", "lh.annot"]).Select(name => scratch[name])];
        Array.ForEach(written, path => SurfaceFiles.Write(path, SurfaceFiles.Fit(path, Everything(), [])));
        VertexDataFile.Write(scratch["lh.curv"], [Everything().Maps[0]]);
        int refused = 0;
        foreach (string path in written.Concat([scratch["lh.curv"], Saved("d.obj", Obj), Saved("e.vtk", Vtk5), Saved("f.ply", Ply)]))
        {
            byte[] clean = File.ReadAllBytes(path);
            for (int trial = 0; trial < 200; trial++)
            {
                int at = random.Next(clean.Length);
                byte[][] patches = [[(byte)random.Next(256)], [0x7f, 0xff, 0xff, 0xff], [.. "-1"u8], [.. "2147483647"u8], [.. " "u8], []];
                File.WriteAllBytes(path, [.. clean[..at], .. patches[trial % 6], .. clean.Skip(trial % 7 == 0 ? clean.Length : at + 1 + trial % 4)]);
                Exception? error = Record.Exception(() => SurfaceFiles.Read(path));
                Assert.True(error is null or InputException { File: not null }, $"{path} at {at}: {error}");
                refused += error is null ? 0 : 1;
            }
        }

        Assert.InRange(refused, 900, 1800);
    }

    [SharedDataTheory]
    [InlineData("mesh/ascii.gii", 3, 1)]
    [InlineData("mesh/brain.obj", 4553, 9064)]
    [InlineData("mesh/cube_ascii.vtk", 8, 12)]
    [InlineData("mesh/putamen.vtk", 2858, 5574)]
    [InlineData("mesh/meshlab_ascii.ply", 642, 1280)]
    [InlineData("mesh/meshlab_binary.ply", 1658, 3262)]
    [InlineData("mesh/gzipbase64.gii", 143479, 0)]
    [InlineData("mesh/rh.aparc.annot.gii", 151533, 0)]
    [InlineData("fsaverage5/rh.pial.gii.gz", 10242, 20480)]
    [InlineData("aomic1/lh.thickness", 141672, 0)]
    public void FilesOfOtherToolsAreRead(string name, int vertices, int triangles)
    {
        SurfaceContent content = SurfaceFiles.Read(SharedData.At("human/" + name));
        Assert.Equal((vertices, triangles), (content.VertexCounts[0], content.Mesh?.TriangleCount ?? 0));
    }

    [SharedDataFact]
    public void TrianglesThatNameMissingVerticesAreRefused() =>
        Assert.Contains("only 10 vertices", CommandLine.Refuses("info", SharedData.At("human/mesh/base64bin.gii")));

    private static SurfaceContent Everything() => new()
    {
        Mesh = Shapes.Tetrahedron,
        Maps = [new("first map", [1, 2, 3, 4]), new("x", [5, 6, 7, 8])],
        Labels = [new("regions", [0, 1, 1, 20000001], [new(1, "one", 0xff0000)])],
    };

    private static string Gifti(string encoding, string data) =>
        "<GIFTI><DataArray Intent='NIFTI_INTENT_NONE' DataType='NIFTI_TYPE_FLOAT64' Dimensionality='2' Dim0='3' Dim1='2' Endian='BigEndian' "
        + $"ArrayIndexingOrder='ColumnMajorOrder' Encoding='{encoding}' "
        + $"ExternalFileName='values.dat' ExternalFileOffset='2'><Data>{data}</Data></DataArray></GIFTI>";

    private string Saved(string name, string text)
    {
        File.WriteAllText(scratch[name], text);
        return scratch[name];
    }
}
