using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cortex.Placement;

/// <summary>Finds the part of a white surface that closes the hemisphere and bears no cortex.</summary>
internal static class MedialWall
{
    /// <summary>In a human's millimetres: the height at which cortex is looked for, and the smoothing of the wall's border.</summary>
    private const float Height = 1.3f, Rounding = 1.5f;

    /// <summary>Whether each vertex lies on the wall, which is one patch without holes.</summary>
    public static bool[] Find(Mesh white, VertexRings rings, HemisphereImage image, CancellationToken cancellation)
    {
        var grey = new Probe(image.Zones.AnyOf(Zone.Grey).ToFloat());
        var joined = new Probe(image.Zones.AnyOf(Zone.Joined).ToFloat());
        Vector3[] normals = white.Normals();
        var bare = new Vector4[normals.Length];
        for (int i = 0; i < bare.Length; i++)
        {
            Probe.Line cortex = grey.Through(white.Vertices[i], normals[i] * image.Unit);
            Probe.Line stalk = joined.Through(white.Vertices[i], normals[i] * image.Unit);
            bare[i].X = float.MaxNative(cortex[Height / 2], cortex[Height]) < 0.5f || stalk[Height / 2] > 0.5f ? 1 : 0;
        }

        new SurfaceDiffusion(white).Smooth(bare, Rounding * image.Unit, cancellation);
        bool[] wall = LargestPatch(Array.ConvertAll(bare, share => share.X > 0.5f), rings);
        return Others(LargestPatch(Others(wall), rings));
    }

    private static bool[] Others(bool[] chosen) => Array.ConvertAll(chosen, isChosen => !isChosen);

    private static bool[] LargestPatch(bool[] chosen, VertexRings rings)
    {
        List<int> largest = [];
        bool[] seen = new bool[chosen.Length];
        for (int start = 0; start < chosen.Length; start++)
        {
            if (!chosen[start] || seen[start])
            {
                continue;
            }

            List<int> patch = [start];
            seen[start] = true;
            for (int k = 0; k < patch.Count; k++)
            {
                foreach ((int next, _) in rings[patch[k]])
                {
                    if (chosen[next] && !seen[next])
                    {
                        seen[next] = true;
                        patch.Add(next);
                    }
                }
            }

            largest = patch.Count > largest.Count ? patch : largest;
        }

        bool[] inside = new bool[chosen.Length];
        largest.ForEach(vertex => inside[vertex] = true);
        return inside;
    }
}
