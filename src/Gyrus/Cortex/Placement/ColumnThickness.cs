using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Surfaces.Deformation;

namespace Gyrus.Cortex.Placement;

/// <summary>
/// Thickness as the mean of two shortest distances (Fischl and Dale 2000): from a white vertex to the pial surface, and from its
/// pial vertex back to the white surface. Either alone is biased where the cortex bends.
/// </summary>
internal static class ColumnThickness
{
    public static float[] Measure(Mesh white, Mesh pial, VertexRings rings, bool[] wall)
    {
        float[] thickness = new float[white.Vertices.Length];
        Parallelism.ForRanges(
            thickness.Length,
            (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    thickness[i] = wall[i] ? 0 : (Distance(white.Vertices[i], pial, rings, i) + Distance(pial.Vertices[i], white, rings, i)) / 2;
                }
            },
            MovingMesh.VerticesPerTask);
        return thickness;
    }

    /// <summary>Walks downhill along the mesh from the column's own vertex, so that a neighbouring fold is never taken for it.</summary>
    private static float Distance(Vector3 point, Mesh mesh, VertexRings rings, int vertex)
    {
        float least = Vector3.DistanceSquared(point, mesh.Vertices[vertex]);
        for (int from = -1; from != vertex;)
        {
            from = vertex;
            foreach ((int next, _) in rings[from])
            {
                float squared = Vector3.DistanceSquared(point, mesh.Vertices[next]);
                vertex = squared < least ? next : vertex;
                least = float.MinNative(squared, least);
            }
        }

        foreach (int face in rings.FacesAt(vertex))
        {
            least = float.MinNumber(least, SurfacePoint.NearestOn(mesh, face, point).SquaredDistance);
        }

        return MathF.Sqrt(least);
    }
}
