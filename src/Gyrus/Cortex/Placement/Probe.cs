using System.Numerics;
using System.Runtime.CompilerServices;
using Gyrus.Imaging;

namespace Gyrus.Cortex.Placement;

/// <summary>Reads an image along a line in world space.</summary>
internal readonly struct Probe(Volume<float> image)
{
    private readonly LinearSampler sampler = new(image);
    private readonly Matrix4x4 toVoxels = image.Grid.WorldToVoxel.ToMatrix();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Line Through(Vector3 point, Vector3 direction) =>
        new(sampler, Vector3.Transform(point, toVoxels), Vector3.TransformNormal(direction, toVoxels));

    public readonly struct Line(LinearSampler sampler, Vector3 start, Vector3 step)
    {
        /// <summary>The value at a multiple of the direction from the point.</summary>
        public float this[float distance] => sampler.At(start + step * distance);
    }
}
