using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Mgh;

/// <summary>FreeSurfer's big-endian volume format. It places the grid by the world position of voxel (size / 2).</summary>
internal static class MghFormat
{
    private const int HeaderBytes = 284, SizesAt = 4, TypeAt = 20, GeometryFlagAt = 28, GeometryAt = 30;

    private static readonly (int Code, VoxelType Type)[] Types =
        [(0, VoxelType.UInt8), (1, VoxelType.Int32), (3, VoxelType.Float32), (4, VoxelType.Int16), (10, VoxelType.UInt16)];

    /// <summary>Voxel sizes, three axis directions and the centre, for a file that gives none: coronal slices of 1 mm.</summary>
    private static readonly Vector3D[] DefaultGeometry = [new(1, 1, 1), new(-1, 0, 0), new(0, 0, -1), new(0, 1, 0), default];

    /// <summary>The file starts with the version, 1; recent FreeSurfer releases keep an intent code in the byte before.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start is [0, 0, _, 1, ..];

    public static ImageSource Open(string path)
    {
        Stream stream = InputFile.Open(path, out long mostBytes);
        try
        {
            byte[] bytes = new byte[HeaderBytes];
            stream.ReadExactly(bytes);
            ImageHeader header = Describe(bytes);
            var source = new ImageSource(path, header, stream, mostBytes - HeaderBytes);
            return header.Frames == 1
                ? source
                : new ImageSource(path, header with { FrameSeconds = ReadRepetitionTime(path, header) }, stream, mostBytes);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Types that the format lacks are stored as 32-bit integers or floats.</summary>
    public static void Write<T>(Stream stream, ImageHeader header, IEnumerable<Volume<T>> frames)
        where T : unmanaged, INumber<T>
    {
        VoxelType type = header.Type switch
        {
            VoxelType.UInt8 or VoxelType.Int16 or VoxelType.Float32 => header.Type,
            VoxelType.Float64 => VoxelType.Float32,
            _ => VoxelType.Int32,
        };
        if (header is { Type: VoxelType.Float64, Frames: 1 })
        {
            frames = [frames.Single()];
            type = NeedsIntegers(frames.Single().Data) ? VoxelType.Int32 : type;
        }

        stream.Write(Encode(header, type));
        foreach (Volume<T> frame in frames)
        {
            if (type == header.Type)
            {
                stream.WriteValues<T>(frame.Data, bigEndian: true);
            }
            else if (type == VoxelType.Float32)
            {
                stream.WriteValues<float>(frame.ToFloat().Data, bigEndian: true);
            }
            else
            {
                Volume<int> narrowed = frame.As<T, int>();
                if (!narrowed.As<int, T>().Data.AsSpan().SequenceEqual(frame.Data))
                {
                    throw new InputException("the voxels do not fit MGH's 32-bit integers; write NIfTI instead.");
                }

                stream.WriteValues<int>(narrowed.Data, bigEndian: true);
            }
        }

        stream.WriteValues([(float)(header.FrameSeconds * 1000), 0, 0, 0, 0], bigEndian: true);
    }

    /// <summary>Whether values are labels with ids that single precision would round.</summary>
    private static bool NeedsIntegers<T>(T[] values)
        where T : INumber<T> =>
        values.All(value => T.CreateTruncating(int.CreateSaturating(value)) == value)
        && values.Any(value => int.CreateSaturating(value) > LabelChecks.LargestExactFloat);

    private static ImageHeader Describe(byte[] bytes)
    {
        int Integer(int offset) => ByteOrder.Get<int>(bytes, offset, bigEndian: true);
        float Real(int index) => ByteOrder.Get<float>(bytes, GeometryAt + 4 * index, bigEndian: true);
        (int sizeX, int sizeY, int sizeZ, int frames) = (Integer(SizesAt), Integer(SizesAt + 4), Integer(SizesAt + 8), Integer(SizesAt + 12));
        int known = Array.FindIndex(Types, type => type.Code == Integer(TypeAt));
        if (known < 0 || frames is < 1 or > ImageHeader.MostFrames)
        {
            throw new InputException(
                $"the MGH header announces {frames} volumes of type {Integer(TypeAt)}, which cannot be read; it may be damaged.");
        }

        bool placed = ByteOrder.Get<short>(bytes, GeometryFlagAt, bigEndian: true) > 0;
        Vector3D[] geometry = placed
            ? [.. Enumerable.Range(0, 5).Select(i => new Vector3D(Real(3 * i), Real(3 * i + 1), Real(3 * i + 2)))]
            : DefaultGeometry;
        Affine affine = new Affine(geometry[1], geometry[2], geometry[3], geometry[4])
            * Affine.Scaling(geometry[0]) * Affine.Translation(new Vector3D(sizeX, sizeY, sizeZ) / -2);
        return new ImageHeader(new Grid(sizeX, sizeY, sizeZ, affine), Types[known].Type)
        {
            Format = "MGH",
            Frames = frames,
            BigEndian = true,
            Warnings = placed ? [] : ["the header gives no orientation, so FreeSurfer's LIA order at 1 mm is assumed."],
        };
    }

    /// <summary>The repetition time is optional, and follows the voxels in milliseconds.</summary>
    private static double ReadRepetitionTime(string path, ImageHeader header)
    {
        using Stream stream = InputFile.Open(path, out _);
        stream.Skip(HeaderBytes + (long)header.DataBytes);
        Span<byte> bytes = stackalloc byte[4];
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return ByteOrder.Get<float>(bytes, 0, bigEndian: true) is > 0 and < float.PositiveInfinity and var milliseconds ? milliseconds / 1000.0 : 0;
    }

    private static byte[] Encode(ImageHeader header, VoxelType type)
    {
        Grid grid = header.Grid;
        byte[] bytes = new byte[HeaderBytes];
        int[] integers = [1, grid.SizeX, grid.SizeY, grid.SizeZ, header.Frames, Array.Find(Types, known => known.Type == type).Code];
        for (int i = 0; i < integers.Length; i++)
        {
            ByteOrder.Put(bytes, 4 * i, integers[i], bigEndian: true);
        }

        ByteOrder.Put<short>(bytes, GeometryFlagAt, 1, bigEndian: true);
        Affine affine = grid.VoxelToWorld;
        Vector3D[] geometry =
        [
            grid.Spacing, affine.X.Normalised(), affine.Y.Normalised(), affine.Z.Normalised(),
            affine.Apply(new Vector3D(grid.SizeX, grid.SizeY, grid.SizeZ) / 2),
        ];
        for (int i = 0; i < 3 * geometry.Length; i++)
        {
            ByteOrder.Put(bytes, GeometryAt + 4 * i, (float)geometry[i / 3][i % 3], bigEndian: true);
        }

        return bytes;
    }
}
