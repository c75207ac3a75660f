using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>
/// What marks a brain in any contrast: its intensity falls at the skull, and changes little inside.
/// Edges are relative to the local intensity, so they count alike near a coil and far from it.
/// </summary>
internal sealed class EdgeField
{
    /// <summary>The intensity below which an image is taken to hold no tissue.</summary>
    private const float Dark = 0.11f;

    /// <summary>The relative change over one smoothing width at which an edge counts about 0.7.</summary>
    private const float ClearEdge = 0.15f;

    /// <summary>The clutter inside a brain that neither adds to a score nor takes from it.</summary>
    private const double UsualClutter = 0.3;

    /// <summary>Between 0, which lets a scrap of outline win, and 1, which squeezes the whole brain into a slab.</summary>
    private const double CoveragePower = 0.35;

    /// <summary>In XYZ the world direction in which the image brightens, at most 1 long; in W the clutter.</summary>
    private readonly Vector4[] values;

    /// <param name="image">A coarse image with tissue at about 1, and no negative voxels.</param>
    /// <param name="width">The smoothing, in millimetres.</param>
    /// <param name="clutter">The clutter of a finer field, or null to find it at this width.</param>
    public EdgeField(Volume<float> image, double width, Volume<float>? clutter = null)
    {
        (Grid, values, Clutter) = (image.Grid, new Vector4[image.Grid.Count], new Volume<float>(image.Grid));
        Volume<float> smooth = Gaussian.Smooth(image, width);
        Matrix4x4 toWorld = Grid.WorldToVoxel.Transposed().ToMatrix() * (float)(width / ClearEdge);
        Parallelism.For(Grid.SizeZ, z =>
        {
            var sampler = new LinearSampler(smooth);
            for (int i = z * Grid.SliceLength; i < (z + 1) * Grid.SliceLength; i++)
            {
                (int x, int y, _) = Grid.Position(i);
                sampler.At(new Vector3(x, y, z) - new Vector3(0.5f), out Vector3 before);
                sampler.At(new Vector3(x, y, z) + new Vector3(0.5f), out Vector3 after);
                float level = smooth.Data[i];
                Vector3 edge = Vector3.TransformNormal((before + after) / 2, toWorld) / (level + Dark);
                edge /= MathF.Sqrt(1 + edge.LengthSquared());
                Clutter.Data[i] = Math.Max(edge.Length(), Math.Clamp(2 - level / Dark, 0, 1));
                values[i] = new Vector4(edge, (clutter ?? Clutter).Data[i]);
            }
        });
    }

    public Grid Grid { get; }

    /// <summary>From 0 in even tissue to 1 at an edge or in air.</summary>
    public Volume<float> Clutter { get; }

    /// <summary>Scores a pose of an outline: how well edges follow its surface, less the clutter in it, and less for what is out of view.</summary>
    /// <param name="outline">The outline.</param>
    /// <param name="pose">The map from its points to the image's world.</param>
    /// <param name="points">How many surface points to use.</param>
    public double Match(BrainOutline outline, Affine pose, int points)
    {
        (Matrix4x4 toVoxel, Matrix4x4 turn) = ((Grid.WorldToVoxel * pose).ToMatrix(), pose.ToMatrix());
        (int onSurface, int inside) = (Math.Min(points, outline.Surface.Length), Math.Min(points / 2, outline.Interior.Length));
        (float edges, float seen, float clutter, float seenInside) = (0, 1e-3f, 0, 1e-3f);
        for (int i = 0; i < onSurface; i++)
        {
            float weight = Sample(Vector3.Transform(outline.Surface[i], toVoxel), out Vector4 value);
            (edges, seen) = (edges + weight * Vector3.Dot(value.AsVector3(), Vector3.TransformNormal(outline.Inward[i], turn)), seen + weight);
        }

        for (int i = 0; i < inside; i++)
        {
            float weight = Sample(Vector3.Transform(outline.Interior[i], toVoxel), out Vector4 value);
            (clutter, seenInside) = (clutter + weight * value.W, seenInside + weight);
        }

        double match = edges / seen / Math.Cbrt(Math.Abs(pose.Determinant)) + UsualClutter - clutter / seenInside;
        return match * Math.Pow(seen / Math.Max(onSurface, 1), CoveragePower);
    }

    /// <summary>Interpolates linearly, and returns a weight that fades to 0 within the outermost voxels.</summary>
    private float Sample(Vector3 voxel, out Vector4 value)
    {
        Vector3 room = Vector3.MinNative(voxel, new Vector3(Grid.SizeX - 1, Grid.SizeY - 1, Grid.SizeZ - 1) - voxel);
        float weight = Math.Min(Math.Min(room.X, room.Y), Math.Min(room.Z, 1));
        if (!(weight > 0))
        {
            value = default;
            return 0;
        }

        Vector3 t = voxel - Vector3.Truncate(voxel);
        (int near, int row) = (Grid.Index((int)voxel.X, (int)voxel.Y, (int)voxel.Z), Grid.SizeX);
        int far = near + Grid.SliceLength;
        value = Vector4.Lerp(
            Vector4.Lerp(Vector4.Lerp(values[near], values[near + 1], t.X), Vector4.Lerp(values[near + row], values[near + row + 1], t.X), t.Y),
            Vector4.Lerp(Vector4.Lerp(values[far], values[far + 1], t.X), Vector4.Lerp(values[far + row], values[far + row + 1], t.X), t.Y),
            t.Z);
        return weight;
    }
}
