using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Brings a volume onto another grid of the same world space. A volume that is already there is not copied.</summary>
internal static class Regridding
{
    /// <summary>Interpolates linearly. Without a value for <paramref name="outside"/> the edge voxels are extended.</summary>
    public static Volume<float> LinearOn(this Volume<float> volume, Grid grid, float? outside = 0)
    {
        if (volume.Grid.Matches(grid))
        {
            return new Volume<float>(grid, volume.Data);
        }

        if (outside is not null && grid.LandsOn(volume.Grid))
        {
            return volume.NearestOn(grid, outside.Value);
        }

        if (AlignedAxes.Between(volume.Grid, grid) is { } aligned)
        {
            return aligned.Linear(volume, outside);
        }

        var result = Volume<float>.Uninitialised(grid);
        Affine toSource = volume.Grid.WorldToVoxel * grid.VoxelToWorld;
        Parallelism.For(grid.SizeZ, z =>
        {
            var sampler = new LinearSampler(volume);
            (bool extend, float fill, Vector3 step) = (outside is null, outside ?? 0, (Vector3)toSource.X);
            for (int y = 0; y < grid.SizeY; y++)
            {
                var start = (Vector3)toSource.Apply(new Vector3D(0, y, z));
                Span<float> row = result.Row(y, z);
                for (int x = 0; x < row.Length; x++)
                {
                    Vector3 point = start + step * x;
                    row[x] = extend || sampler.Covers(point) ? sampler.At(point) : fill;
                }
            }
        });
        return result;
    }

    /// <summary>Interpolates linearly among the voxels of a mask alone. Where none is near, the result is missing.</summary>
    public static Volume<float> LinearWithin(this Volume<float> volume, Volume<byte> mask, Grid grid)
    {
        Volume<float> sum = volume.Masked(mask).LinearOn(grid);
        TensorPrimitives.Divide(sum.Data, mask.ToFloat().LinearOn(grid).Data, sum.Data);
        return sum;
    }

    /// <summary>Takes the nearest voxel, which is exact between grids that differ only in axis order or extent.</summary>
    public static Volume<T> NearestOn<T>(this Volume<T> volume, Grid grid, T outside = default)
        where T : unmanaged
    {
        if (volume.Grid.Matches(grid))
        {
            return new Volume<T>(grid, volume.Data);
        }

        if (AlignedAxes.Between(volume.Grid, grid) is { } aligned)
        {
            return aligned.Nearest(volume, outside);
        }

        var result = Volume<T>.Uninitialised(grid);
        Affine toSource = volume.Grid.WorldToVoxel * grid.VoxelToWorld;
        Parallelism.For(grid.SizeZ, z =>
        {
            (Grid source, T[] data, Vector3 step) = (volume.Grid, volume.Data, (Vector3)toSource.X);
            for (int y = 0; y < grid.SizeY; y++)
            {
                var start = (Vector3)toSource.Apply(new Vector3D(0, y, z));
                Span<T> row = result.Row(y, z);
                for (int x = 0; x < row.Length; x++)
                {
                    Vector3 point = start + step * x + new Vector3(1.5f);
                    (int i, int j, int k) = ((int)point.X - 1, (int)point.Y - 1, (int)point.Z - 1);
                    row[x] = source.Contains(i, j, k) ? data[source.Index(i, j, k)] : outside;
                }
            }
        });
        return result;
    }

    /// <summary>The voxels of a grid that another reaches, and at least one. Work on a part of a large image needs no more.</summary>
    public static Box PartUnder(this Grid grid, Grid source)
    {
        Box part = Box.Enclosing([.. source.Corners().Select(grid.WorldToVoxel.Apply)]).Grow(source.Spacing.Largest, grid).Within(grid);
        return part.IsEmpty ? new Box(0, 0, 0, 1, 1, 1) : part;
    }

    /// <summary>Whether every voxel centre of a grid is one of another grid's, or would be if that were larger.</summary>
    public static bool LandsOn(this Grid grid, Grid source) => source.WorldToVoxel * grid.VoxelToWorld is var toSource && Enumerable.Range(0, 12).All(
        cell => toSource[cell / 4, cell % 4] is var value && Math.Abs(value - Math.Round(value)) < (cell % 4 == 3 ? 1e-3 : 1e-6));
}
