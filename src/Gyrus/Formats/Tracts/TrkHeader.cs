using System.Text;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Tracts;

/// <summary>The 1000 bytes that start a TrackVis file.</summary>
/// <param name="Grid">The scan's grid, in the axis order of the stored points.</param>
/// <param name="VoxelSize">The millimetres by which stored points are divided to give voxel coordinates.</param>
internal sealed record TrkHeader(Grid Grid, Vector3D VoxelSize)
{
    public const string Magic = "TRACK";
    private const int Length = 1000;
    private const int SizeAt = 6, VoxelSizeAt = 12, ScalarsAt = 36, PropertiesAt = 238, MatrixAt = 440, OrderAt = 948;
    private const int CountAt = 988, VersionAt = 992, LengthAt = 996;

    /// <summary>The number of streamlines; 0 if it was not recorded.</summary>
    public int Count { get; init; }

    public (string Name, int Width)[] Scalars { get; init; } = [];

    public (string Name, int Width)[] Properties { get; init; } = [];

    public int ScalarsPerPoint => Scalars.Sum(column => column.Width);

    public int PropertiesPerStreamline => Properties.Sum(column => column.Width);

    /// <summary>What <see cref="Grid"/> is if nibabel wrote the file; see <see cref="TrkOrder"/>.</summary>
    public Grid? NibabelGrid { get; private init; }

    public bool BigEndian { get; private init; }

    /// <summary>Stored points are in millimetres along the voxel axes, from the first voxel's outer corner.</summary>
    public Affine StoredToWorld => Grid.VoxelToWorld * Affine.Translation(new Vector3D(-0.5, -0.5, -0.5)) * Affine.Scaling(VoxelSize).Inverse();

    public static TrkHeader Read(Stream stream)
    {
        byte[] bytes = new byte[Length];
        stream.ReadExactly(bytes);
        bool bigEndian = ByteOrder.Get<int>(bytes, LengthAt, false) != Length;
        int Short(int at) => ByteOrder.Get<short>(bytes, at, bigEndian);
        double Float(int at) => ByteOrder.Get<float>(bytes, at, bigEndian);
        var voxelSize = new Vector3D(Float(VoxelSizeAt), Float(VoxelSizeAt + 4), Float(VoxelSizeAt + 8));
        if (ByteOrder.Get<int>(bytes, LengthAt, bigEndian) != Length || !(voxelSize.Smallest > 0) || !double.IsFinite(voxelSize.Length)
            || (uint)Short(ScalarsAt) > TrkColumns.MostNumbers || (uint)Short(PropertiesAt) > TrkColumns.MostNumbers)
        {
            throw new InputException("the TrackVis header is damaged: its length, voxel sizes or numbers of scalars are impossible.");
        }

        if (ByteOrder.Get<int>(bytes, VersionAt, bigEndian) < 2 || Float(MatrixAt + 60) == 0)
        {
            throw new InputException(
                "this TrackVis file records no voxel-to-RAS matrix, so its place in the world is unknown; save it as version 2.");
        }

        Affine matrix = Affine.FromRows([.. Enumerable.Range(0, 12).Select(i => Float(MatrixAt + 4 * i))]);
        var grid = new Grid(Math.Max(Short(SizeAt), 1), Math.Max(Short(SizeAt + 2), 1), Math.Max(Short(SizeAt + 4), 1), matrix);

        // TrackVis takes a blank voxel order to mean LPS.
        string order = bytes[OrderAt] == 0 ? "LPS" : Encoding.ASCII.GetString(bytes, OrderAt, 3);
        return new TrkHeader(TrkOrder.ByFormat(grid, order), voxelSize)
        {
            Count = ByteOrder.Get<int>(bytes, CountAt, bigEndian),
            NibabelGrid = TrkOrder.ByNibabel(grid, order),
            Scalars = TrkColumns.Read(bytes.AsSpan(ScalarsAt + sizeof(short)), Short(ScalarsAt), "scalars"),
            Properties = TrkColumns.Read(bytes.AsSpan(PropertiesAt + sizeof(short)), Short(PropertiesAt), "properties"),
            BigEndian = bigEndian,
        };
    }

    public byte[] ToBytes()
    {
        byte[] bytes = new byte[Length];
        Encoding.ASCII.GetBytes(Magic, bytes);
        Encoding.ASCII.GetBytes(AxisCodes.Of(Grid), bytes.AsSpan(OrderAt));
        for (int axis = 0; axis < 3; axis++)
        {
            ByteOrder.Put(bytes, SizeAt + 2 * axis, short.CreateSaturating(Grid.Size(axis)));
            ByteOrder.Put(bytes, VoxelSizeAt + 4 * axis, (float)VoxelSize[axis]);
        }

        for (int i = 0; i < 12; i++)
        {
            ByteOrder.Put(bytes, MatrixAt + 4 * i, (float)Grid.VoxelToWorld[i / 4, i % 4]);
        }

        ByteOrder.Put(bytes, MatrixAt + 60, 1f);
        ByteOrder.Put(bytes, ScalarsAt, (short)ScalarsPerPoint);
        TrkColumns.Write(bytes.AsSpan(ScalarsAt + sizeof(short)), Scalars);
        ByteOrder.Put(bytes, PropertiesAt, (short)PropertiesPerStreamline);
        TrkColumns.Write(bytes.AsSpan(PropertiesAt + sizeof(short)), Properties);
        ByteOrder.Put(bytes, CountAt, Count);
        ByteOrder.Put(bytes, VersionAt, 2);
        ByteOrder.Put(bytes, LengthAt, Length);
        return bytes;
    }
}
