using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>A range of voxel indices on each axis; the ends are exclusive.</summary>
internal readonly record struct Box(int StartX, int StartY, int StartZ, int EndX, int EndY, int EndZ)
{
    public int SizeX => EndX - StartX;

    public int SizeY => EndY - StartY;

    public int SizeZ => EndZ - StartZ;

    public bool IsEmpty => SizeX <= 0 || SizeY <= 0 || SizeZ <= 0;

    public static Box Of(Grid grid) => new(0, 0, 0, grid.SizeX, grid.SizeY, grid.SizeZ);

    /// <summary>The smallest box that holds every non-zero voxel; empty if there is none.</summary>
    public static Box Around<T>(Volume<T> mask)
        where T : unmanaged, IEquatable<T>
    {
        Grid grid = mask.Grid;
        var box = new Box(grid.SizeX, grid.SizeY, grid.SizeZ, 0, 0, 0);
        for (int z = 0; z < grid.SizeZ; z++)
        {
            for (int y = 0; y < grid.SizeY; y++)
            {
                ReadOnlySpan<T> row = mask.Row(y, z);
                if (row.IndexOfAnyExcept(default(T)) is >= 0 and var first)
                {
                    box = new Box(
                        Math.Min(box.StartX, first), Math.Min(box.StartY, y), Math.Min(box.StartZ, z),
                        Math.Max(box.EndX, row.LastIndexOfAnyExcept(default(T)) + 1), Math.Max(box.EndY, y + 1), z + 1);
                }
            }
        }

        return box.IsEmpty ? default : box;
    }

    /// <summary>The smallest box whose voxel centres enclose some points, which are given in voxel coordinates.</summary>
    public static Box Enclosing(IReadOnlyList<Vector3D> points)
    {
        int Start(int axis) => (int)Math.Floor(points.Min(point => point[axis]));
        int End(int axis) => (int)Math.Ceiling(points.Max(point => point[axis]) + 1);
        return new Box(Start(0), Start(1), Start(2), End(0), End(1), End(2));
    }

    public Box Grow(int voxels) => Grow(voxels, voxels, voxels);

    public Box Grow(int x, int y, int z) => new(StartX - x, StartY - y, StartZ - z, EndX + x, EndY + y, EndZ + z);

    /// <summary>Grows by at least a distance in millimetres on each side.</summary>
    public Box Grow(double distance, Grid grid) => Grow(
        (int)Math.Ceiling(distance / grid.Spacing.X), (int)Math.Ceiling(distance / grid.Spacing.Y), (int)Math.Ceiling(distance / grid.Spacing.Z));

    public Box Within(Grid grid) => new(
        Math.Max(StartX, 0), Math.Max(StartY, 0), Math.Max(StartZ, 0),
        Math.Min(EndX, grid.SizeX), Math.Min(EndY, grid.SizeY), Math.Min(EndZ, grid.SizeZ));
}
