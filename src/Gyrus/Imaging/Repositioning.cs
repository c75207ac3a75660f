using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Moves voxels through the world by changing only their geometry. No voxel is copied or interpolated.</summary>
internal static class Repositioning
{
    public static Grid Moved(this Grid grid, Affine move) => new(grid.SizeX, grid.SizeY, grid.SizeZ, move * grid.VoxelToWorld);

    public static Volume<T> Moved<T>(this Volume<T> volume, Affine move)
        where T : unmanaged => new(volume.Grid.Moved(move), volume.Data);

    /// <summary>The same voxels under another header of the same size.</summary>
    public static Series<T> On<T>(this Series<T> series, Grid grid)
        where T : unmanaged => new(series.Frames.Select(frame => new Volume<T>(grid, frame.Data))) { FrameSeconds = series.FrameSeconds };
}
