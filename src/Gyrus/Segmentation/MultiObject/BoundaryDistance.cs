using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Segmentation.MultiObject;

internal static class BoundaryDistance
{
    /// <summary>
    /// Millimetres to the nearest change of label, up to a band in voxels. Beside a boundary it is the evolution's
    /// sub-voxel distance; further away it is measured to the voxels beside one, which are half a voxel from it on average.
    /// </summary>
    public static Volume<float> Extend(Volume<byte> labels, Volume<float> nearDistance, float band)
    {
        Grid grid = labels.Grid;
        (byte[] ids, int row, int slice, float voxel) = (labels.Data, grid.SizeX, grid.SliceLength, (float)grid.Spacing.X);
        var beside = new Volume<byte>(grid);
        Parallelism.For(grid.SizeZ - 2, z =>
        {
            for (int i = (z + 1) * slice; i < (z + 2) * slice; i++)
            {
                int own = ids[i];
                int differences =
                    ids[i - 1] ^ own | ids[i + 1] ^ own | ids[i - row] ^ own | ids[i + row] ^ own | ids[i - slice] ^ own | ids[i + slice] ^ own;
                beside.Data[i] = (byte)Math.Min(differences, 1);
            }
        });
        Volume<float> distance = DistanceTransform.ToMask(beside, band * voxel);
        Parallelism.ForRanges(ids.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float near = nearDistance.Data[i] <= 1 ? nearDistance.Data[i] : 0.5f;
                distance.Data[i] = beside.Data[i] != 0 ? near * voxel : float.MinNative(distance.Data[i] + 0.5f * voxel, band * voxel);
            }
        });
        return distance;
    }
}
