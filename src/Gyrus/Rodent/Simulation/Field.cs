using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Simulation;

/// <summary>Volumes that are given by a formula.</summary>
internal static class Field
{
    /// <summary>A grid in RAS order whose middle is the world's origin.</summary>
    public static Grid Centred(int sizeX, int sizeY, int sizeZ, Vector3D spacing) =>
        new(sizeX, sizeY, sizeZ, Affine.Scaling(spacing) * Affine.Translation(new Vector3D(sizeX - 1, sizeY - 1, sizeZ - 1) / -2));

    public static Volume<T> Of<T>(Grid grid, Func<Vector3D, T> value)
        where T : unmanaged
    {
        var volume = new Volume<T>(grid);
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            for (int voxel = start; voxel < end; voxel++)
            {
                volume.Data[voxel] = value(grid.World(voxel));
            }
        });
        return volume;
    }
}
