using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>
/// The transform p → p + u(p), with u interpolated linearly between the voxels of a grid.
/// Beyond the grid the nearest edge's displacement holds.
/// </summary>
/// <param name="displacements">The displacement of each voxel centre, in RAS millimetres.</param>
public sealed class DisplacementField(Volume<Vector3> displacements) : Transform
{
    /// <summary>The displacement of each voxel centre, in RAS millimetres.</summary>
    public Volume<Vector3> Displacements { get; } = displacements;

    /// <summary>Samples any transform at the voxels of a grid.</summary>
    public static DisplacementField Sample(Transform transform, Grid grid)
    {
        var field = Volume<Vector3>.Uninitialised(grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            for (int y = 0; y < grid.SizeY; y++)
            {
                transform.DisplaceRow(grid, y, z, field.Row(y, z));
            }
        });
        return new DisplacementField(field);
    }

    /// <summary>The inverse, which is solved for each point that it is asked about.</summary>
    public override Transform Inverse() => new InverseField(this);

    /// <summary>The factor by which the transform changes volume at each voxel, by central differences. It is negative where space folds.</summary>
    public Volume<float> JacobianDeterminant()
    {
        Grid grid = Displacements.Grid;
        var result = new Volume<float>(grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            (Matrix4x4 axes, float volume) = (grid.VoxelToWorld.ToMatrix(), (float)grid.VoxelToWorld.Determinant);
            for (int y = 0; y < grid.SizeY; y++)
            {
                for (int x = 0, i = grid.Index(0, y, z); x < grid.SizeX; x++, i++)
                {
                    Vector3 across = Vector3.Cross(
                        axes.Y.AsVector3() + Slope(i, y, grid.SizeY, grid.SizeX), axes.Z.AsVector3() + Slope(i, z, grid.SizeZ, grid.SliceLength));
                    result.Data[i] = Vector3.Dot(axes.X.AsVector3() + Slope(i, x, grid.SizeX, 1), across) / volume;
                }
            }
        });
        return result;
    }

    /// <summary>The least-squares affine fit at the corners of the grid's central half.</summary>
    internal override Affine LinearPart()
    {
        Grid grid = Displacements.Grid;
        Vector3D[] corners = [.. grid.Corners().Select(corner => (corner + grid.Centre) / 2).Select(point => Apply(point) - point)];
        Vector3D Trend(int axis) =>
            corners.Select((shift, i) => (i >> axis & 1) == 1 ? shift : -shift).Aggregate((a, b) => a + b) / (2.0 * grid.Size(axis));
        Affine toWorld = grid.VoxelToWorld;
        Affine linear = new Affine(toWorld.X + Trend(0), toWorld.Y + Trend(1), toWorld.Z + Trend(2), default) * grid.WorldToVoxel;
        return Affine.Translation(corners.Aggregate((a, b) => a + b) / 8) * (linear with { Offset = default }).About(grid.Centre);
    }

    internal override void Map(Span<Vector3> points)
    {
        var sampler = new VectorSampler(Displacements);
        Matrix4x4 toVoxel = Displacements.Grid.WorldToVoxel.ToMatrix();
        foreach (ref Vector3 point in points)
        {
            point += sampler.At(Vector3.Transform(point, toVoxel));
        }
    }

    private Vector3 Slope(int index, int position, int size, int stride)
    {
        (int before, int after) = (Math.Min(position, 1), Math.Min(size - 1 - position, 1));
        return (Displacements.Data[index + after * stride] - Displacements.Data[index - before * stride]) / Math.Max(before + after, 1);
    }
}
