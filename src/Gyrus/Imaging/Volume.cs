using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>A 3D image with its geometry. Images are <c>float</c>, masks <c>byte</c> (0 or 1) and labels <c>int</c>.</summary>
/// <typeparam name="T">The type of a voxel.</typeparam>
public sealed class Volume<T>
    where T : unmanaged
{
    /// <summary>Makes a volume of zeros.</summary>
    public Volume(Grid grid)
        : this(grid, HugePages.Advise(new T[grid.Count]))
    {
    }

    /// <summary>Wraps voxels without copying them.</summary>
    public Volume(Grid grid, T[] data)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, grid.Count);
        (Grid, Data) = (grid, data);
    }

    /// <summary>Where the voxels lie.</summary>
    public Grid Grid { get; }

    /// <summary>The voxels, in the order of <see cref="Grid.Index"/>.</summary>
    public T[] Data { get; }

    /// <summary>The voxel at the given indices.</summary>
    public ref T this[int x, int y, int z] => ref Data[Grid.Index(x, y, z)];

    /// <summary>A copy that shares no voxels with this volume.</summary>
    public Volume<T> Clone()
    {
        Volume<T> copy = Uninitialised(Grid);
        Parallelism.ForRanges(Data.Length, (start, end) => Data.AsSpan(start..end).CopyTo(copy.Data.AsSpan(start)), Parallelism.CopyLength);
        return copy;
    }

    /// <summary>A volume whose every voxel the caller will set.</summary>
    internal static Volume<T> Uninitialised(Grid grid) => new(grid, HugePages.Advise(GC.AllocateUninitializedArray<T>(grid.Count)));

    internal Span<T> Row(int y, int z) => Data.AsSpan(Grid.Index(0, y, z), Grid.SizeX);

    internal Span<T> Slice(int z) => Data.AsSpan(z * Grid.SliceLength, Grid.SliceLength);
}
