using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tracts;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Robustness.Parsers;

namespace Gyrus.Tests.Robustness;

/// <summary>Meshes, streamlines and transforms.</summary>
internal static class GeometryParsers
{
    private const string Gifti = """
        <?xml version="1.0"?>
        <!DOCTYPE GIFTI SYSTEM "gifti.dtd">
        <GIFTI><MetaData><MD><Name>TimeStep</Name><Value>2.5</Value></MD></MetaData>
        <LabelTable><Label Key="1" Red="1" Green="0.5" Blue="0">a</Label></LabelTable>
        <DataArray Intent="NIFTI_INTENT_POINTSET" DataType="NIFTI_TYPE_FLOAT32" Dimensionality="2" Dim0="3" Dim1="3" Encoding="ASCII"
         ArrayIndexingOrder="ColumnMajorOrder"><MetaData><MD><Name>VolGeomC_R</Name><Value>1.5</Value></MD></MetaData>
        <Data>0 1.5 0 0 0 1 0 0 0</Data></DataArray>
        <DataArray Intent="NIFTI_INTENT_TRIANGLE" DataType="NIFTI_TYPE_UINT8" Dimensionality="2" Dim0="1" Dim1="3" Encoding="Base64Binary">
        <Data>AAEC</Data></DataArray>
        <DataArray Intent="NIFTI_INTENT_LABEL" DataType="NIFTI_TYPE_INT16" Dimensionality="1" Dim0="3" Endian="BigEndian"
         Encoding="ExternalFileBinary" ExternalFileName="a.dat" ExternalFileOffset="1"><Data/></DataArray></GIFTI>
        """;

    private const string VtkPoints = "POINTS 4 float\n0 0 0 1.5 0 0 0 1 0 0 0 -1\n";

    private const string VtkSurface = $"""
        # vtk DataFile Version 5.1
        SPACE=LPS
        ASCII
        DATASET POLYDATA
        {VtkPoints}METADATA
        INFORMATION 0

        TRIANGLE_STRIPS 2 4
        OFFSETS vtktypeint64
        0 4
        CONNECTIVITY vtktypeint64
        0 1 2 3
        POINT_DATA 4
        SCALARS a float 1
        LOOKUP_TABLE default
        1 2 3 4
        FIELD f 2
        b 2 4 int
        1 2 3 4 5 6 7 8
        c 1 1 string
        word

        """;

    private const string VtkGrid =
        $"# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n{VtkPoints}CELLS 2 8\n3 0 1 2\n3 1 2 3\nCELL_TYPES 2\n5 4\n";

    private const string Ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty double z\nproperty int id\n"
        + "element tristrips 1\nproperty list int int vertex_indices\nend_header\n0 0 0 1\n1.5 0 0 2\n0 1 0 3\n4 0 1 2 -1\n";

    private const string Transforms = """
        #Insight Transform File V1.0
        Transform: CompositeTransform_double_3_3
        Transform: Euler3DTransform_double_3_3
        Parameters: 0.1 0.25 -0.3 1 2 3
        FixedParameters: 4 5.5 6 0
        Transform: DisplacementFieldTransform_double_3_3
        Parameters: 1 2 3 4 5 6
        FixedParameters: 2 1 1 0 0 0 9 9 9 1 0 0 0 1 0 0 0 1

        """;

    private static readonly Mesh Tetrahedron =
        new([new(0, 0, 0), new(1.5f, 0, 0), new(0, 1, 0), new(0, 0, -1)], [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2]);

    private static readonly SurfaceContent Everything = new()
    {
        Mesh = Tetrahedron,
        Maps = [new VertexMap("depth", [0.5f, -1, 2, float.NaN])],
        Labels = [new VertexLabels("regions", [0, 1, 1, 2], [new Label(1, "one", 0xff8000)])],
    };

    public static Parser[] All =>
    [
        new("gifti", "a.gii", ReadSurface, Text(Gifti).With("a.dat", Text("abcdefg")), WriteSurface) { IsEdited = true },
        new("freesurfer", "lh.white", ReadSurface, WriteSurface, Quadrangle, As("lh.curv", WriteSurface), As("lh.white.gz", WriteSurface)),
        new("annot", "lh.a.annot", ReadSurface, WriteSurface),
        new("vtk", "a.vtk", ReadSurface, Text(VtkSurface), Text(VtkGrid), WriteSurface) { IsEdited = true },
        new("ply", "a.ply", ReadSurface, Text(Ply), WriteSurface) { IsEdited = true },
        new("obj", "a.obj", ReadSurface, Text("# SPACE=LPS\nv 0 0 0\nv 1.5 0 0\nv 0 1 0\nf 1/1/1 2//2 -1\n"), WriteSurface) { IsEdited = true },
        new("tck", "a.tck", ReadTracts, WriteTracts),
        new("trk", "a.trk", ReadTracts, WriteTracts, TractsWithValues),
        new("vtk-lines", "a.vtk", ReadTracts, WriteTracts, Text(VtkGrid), LinesWithOffsets, TractsWithValues),
        new("itk-text", "a.tfm", ReadTransforms, Text(Transforms), Spline, WriteAffines) { IsEdited = true },
        new("itk-binary", "a.mat", ReadTransforms, WriteAffines),
    ];

    private static SurfaceContent ReadSurface(string path) => SurfaceFiles.Read(path);

    private static void WriteSurface(string path) => SurfaceFiles.Write(path, SurfaceFiles.Fit(path, Everything, []));

    private static void Quadrangle(string path) =>
        File.WriteAllBytes(path, [0xff, 0xff, 0xfd, 0, 0, 4, 0, 0, 1, .. new byte[48], 0, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 3]);

    private static object ReadTracts(string path) =>
        TractogramFile.Read(path) is var tracts ? (tracts.Streamlines.ToList(), tracts.ReadValues?.Invoke()) : default;

    private static void WriteTracts(string path) =>
        TractogramFile.Write(path, new Tractogram([Tetrahedron.Vertices, Tetrahedron.Vertices[..2]]) { Grid = Images.Oblique });

    private static void TractsWithValues(string path) => TractogramFile.Write(path, new Tractogram([Tetrahedron.Vertices[..2]])
    {
        ReadValues = () => new([new("fa", 1, [0.5f, 1]), new("pair", 2, [1, 2, 3, 4])], [new("weight", 1, [7])]),
    });

    private static void LinesWithOffsets(string path) => AtomicFile.Write(path, stream =>
    {
        stream.Write("# vtk DataFile Version 5.1\nt\nBINARY\nDATASET POLYDATA\nPOINTS 2 double\n"u8);
        stream.WriteValues<double>([0, 0, 0, 1, 2, 3], bigEndian: true);
        stream.Write("\nLINES 2 2\nOFFSETS vtktypeint64\n"u8);
        stream.WriteValues<long>([0, 2], bigEndian: true);
        stream.Write("\nCONNECTIVITY vtktypeint64\n"u8);
        stream.WriteValues<long>([1, 0], bigEndian: true);
    });

    private static List<Vector3D> ReadTransforms(string path) => [.. TransformFile.ReadList(path).Select(map => map.Apply(new Vector3D(-1, -2, 1)))];

    private static void WriteAffines(string path) => ItkTransformFile.Write(path, [Images.Oblique.VoxelToWorld, Affine.Identity]);

    private static void Spline(string path) => AtomicFile.WriteText(
        path, ItkText.Format([new("BSplineTransform_double_3_3", [.. Enumerable.Repeat(1.0, 3 * 64)], [4, 4, 4, -9, -9, -9, 8, 8, 8])]));
}
