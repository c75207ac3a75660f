using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>A vector field in voxels of its own grid, with a volume for each component so that it can be filtered in vectors.</summary>
internal sealed class VoxelField(Volume<float>[] components)
{
    public VoxelField(Grid grid)
        : this([new(grid), new(grid), new(grid)])
    {
    }

    public Grid Grid => components[0].Grid;

    public Volume<float> this[int axis] => components[axis];

    public void Smooth(Vector3D sigmaVoxels) =>
        Array.ForEach(components, component => Gaussian.Convolve(component, Kernel(sigmaVoxels.X), Kernel(sigmaVoxels.Y), Kernel(sigmaVoxels.Z)));

    /// <summary>The same displacements on a grid with the same axes.</summary>
    public VoxelField On(Grid other) => new([.. components.Select((component, axis) =>
    {
        Volume<float> result = component.LinearOn(other, outside: null);
        TensorPrimitives.Multiply(result.Data, (float)(Grid.Spacing[axis] / other.Spacing[axis]), result.Data);
        return result;
    })]);

    public DisplacementField ToTransform()
    {
        var world = Volume<Vector3>.Uninitialised(Grid);
        Parallelism.ForRanges(Grid.Count, (start, end) =>
        {
            Matrix4x4 toWorld = Grid.VoxelToWorld.ToMatrix();
            (float[] x, float[] y, float[] z) = (this[0].Data, this[1].Data, this[2].Data);
            for (int i = start; i < end; i++)
            {
                world.Data[i] = Vector3.TransformNormal(new Vector3(x[i], y[i], z[i]), toWorld);
            }
        });
        return new DisplacementField(world);
    }

    /// <summary>A narrow Gaussian loses its variance when sampled, so three taps with that variance stand in for it.</summary>
    private static float[] Kernel(double sigma) =>
        sigma * sigma <= 0.4 ? [(float)(1 - sigma * sigma), (float)(sigma * sigma / 2)] : Gaussian.HalfKernel(sigma);
}
