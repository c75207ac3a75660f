using Gyrus.Formats;
using Gyrus.Formats.Nifti;
using Gyrus.Formats.Nrrd;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Robustness.Parsers;

namespace Gyrus.Tests.Robustness;

internal static class ImageParsers
{
    private const string DiffusionHeader = """
        NRRD0005
        type: uchar
        dimension: 4
        space: right-anterior-superior
        sizes: 3 2 1 2
        kinds: list space space space
        space directions: none (0.5,0,0) (0,2,0) (0,0,-3.5)
        space units: "mm" "mm" "mm"
        space origin: (1,2,-3)
        encoding: raw
        measurement frame: (0,1,0) (1,0,0) (0,0,1)
        DWMRI_b-value:=1000
        DWMRI_gradient_0000:=0 0 0
        DWMRI_NEX_0000:=2
        DWMRI_B-matrix_0002:=1 0 0 0 0 0
        data file: part%02d.raw 1 2 1

        """;

    private const string ListHeader = """
        NRRD0004
        type: uchar
        dimension: 3
        sizes: 2 2 2
        spacings: 1.5 1 nan
        units: "mm" "um" ""
        encoding: raw
        line skip: 0
        byte skip: -1
        data file: LIST
        part01.raw
        part02.raw

        """;

    private static readonly Series<float> Frames =
        new(Images.Counting(Images.Oblique.Crop(new Box(0, 0, 0, 3, 2, 2)), 3).Frames) { FrameSeconds = 2.5 };

    public static Parser[] All =>
    [
        new("nifti", "a.nii", Read, Write, WideNifti, As("b.nii.gz", Write), As("b.nii", WriteShorts)),
        new("analyze", "a.hdr", Read, Write, WithoutMagic),
        new("mgh", "a.mgh", Read, Write, As("b.mgz", Write)),
        new("nrrd", "a.nrrd", Read, [.. Enum.GetValues<NrrdEncoding>().Select(Nrrd)]),
        new(
            "nhdr",
            "a.nhdr",
            Read,
            Text(DiffusionHeader).With("part01.raw", Text("abcdef")).With("part02.raw", Text("ghijkl")),
            Text(ListHeader),
            Nrrd(NrrdEncoding.Bzip2),
            Nrrd(NrrdEncoding.Gzip))
        { IsEdited = true },
        new("warp", "a.nii", ReadWarp, Vectors, As("b.nii.gz", Vectors), As("b.nrrd", Vectors), Knots),
    ];

    public static object Read(string path)
    {
        using ImageSource image = ImageFormats.Open(path);
        ImageHeader header = image.Header;
        return (header.Grid, header.FrameSeconds, header.Gradients, header.Acquisition?.ToJsonString(), image.Volumes<float>().ToList());
    }

    private static Vector3D[] ReadWarp(string path) => [WarpFile.Read(path).Apply(new Vector3D(1, 2, 3))];

    private static void Knots(string path) => ImageFormats.Write(
        path,
        new ImageHeader(Phantom.Cube(4), VoxelType.Float32) { Frames = 3, Components = 3, Intent = new(Intent.Vector, "NREG_TRANS", 2) },
        Images.Counting(Phantom.Cube(4), 3).Frames);

    private static void Write(string path) => ImageFile.Write(path, Frames);

    private static void WriteShorts(string path) => ImageFile.Write(path, Frames.Frames[0].As<float, short>());

    private static void Vectors(string path) => ImageFile.Write(path, new Series<float>(Frames.Frames) { Components = 3 });

    private static Action<string> Nrrd(NrrdEncoding encoding) => path =>
        ImageFormats.Write(path, new ImageHeader(Frames.Grid, VoxelType.Float32) { Frames = 3, FrameSeconds = 2.5 }, Frames.Frames, encoding);

    private static void WithoutMagic(string path)
    {
        Write(path);
        File.WriteAllBytes(path, [.. File.ReadAllBytes(path)[..NiftiLayout.Version1.Magic], 0, 0, 0, 0]);
    }

    /// <summary>A big-endian NIfTI-2 file of one colour voxel.</summary>
    private static void WideNifti(string path)
    {
        NiftiLayout layout = NiftiLayout.Version2;
        var fields = new NiftiFields(layout, bigEndian: true);
        fields.Put(0, layout.HeaderBytes);
        "n+2"u8.CopyTo(fields.Bytes.AsSpan(layout.Magic));
        fields.PutDim(0, 1);
        fields.PutDim(1, 1);
        fields.Put(layout.DataType, (short)VoxelType.Rgb24);
        NiftiGeometry.Write(fields, Frames.Grid);
        File.WriteAllBytes(path, [.. fields.Bytes, 0, 0, 0, 0, 1, 2, 3]);
    }
}
