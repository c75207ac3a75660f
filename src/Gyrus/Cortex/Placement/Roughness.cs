using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cortex.Placement;

/// <summary>How crumpled the white matter's boundary is before any spring has smoothed it. Noise and motion raise it; folds hardly do.</summary>
internal static class Roughness
{
    /// <summary>
    /// The mean angle, in degrees, between the normals at the two ends of an edge of the cortex, for edges of a human's millimetre.
    /// </summary>
    public static double Of(Mesh boundary, MeshFrame frame, bool[] wall)
    {
        Vector3[] normals = boundary.Normals();
        double sum = 0;
        int count = 0;
        for (int vertex = 0; vertex < normals.Length; vertex++)
        {
            foreach ((int next, _) in wall[vertex] ? [] : frame.Rings[vertex])
            {
                sum += Vector3.Distance(normals[vertex], normals[next]);
                count++;
            }
        }

        return double.RadiansToDegrees(sum / count) * frame.Unit / frame.Side;
    }
}
