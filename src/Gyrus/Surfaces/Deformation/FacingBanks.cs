using System.Numerics;

namespace Gyrus.Surfaces.Deformation;

/// <summary>
/// Keeps the parts of a moving mesh that face each other apart, such as the banks of a sulcus. It compares vertices and their
/// tangent planes, which is quick and nearly always enough; <see cref="Untangling"/> mends what is left.
/// </summary>
internal sealed class FacingBanks(MovingMesh mesh, float reach)
{
    /// <summary>Two vertices face each other if the cosine between their normals is below this.</summary>
    private const float Opposed = -0.3f;

    /// <summary>Finding a vertex's counterpart anew is the costly part, so between searches it is only followed along the mesh.</summary>
    private const int StepsPerSearch = 4;
    private const int None = -1;
    private readonly int[] counterparts = new int[mesh.Count];
    private int calls;

    /// <summary>Shortens steps that would close a gap, or thin a blade, to less than a width in millimetres.</summary>
    /// <param name="steps">In millimetres, outwards.</param>
    /// <param name="gap">The least width of a gap.</param>
    /// <param name="blade">The least width of a blade.</param>
    /// <param name="overlap">Banks that lie back to back by less than this are no blade, but have crossed.</param>
    public void Limit(float[] steps, float gap, float blade, float overlap)
    {
        PointCells? cells = calls++ % StepsPerSearch == 0 ? new PointCells(mesh.Points, mesh.Normals, reach) : null;
        mesh.ForVertices((start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                int other = cells?.NearestFacing(mesh.Points[i], mesh.Normals[i], Opposed) ?? Follow(i, counterparts[i]);
                counterparts[i] = other;
                if (other == None)
                {
                    continue;
                }

                Vector3 across = Vector3.Normalize(mesh.Normals[i] - mesh.Normals[other]);
                float width = Vector3.Dot(mesh.Points[other] - mesh.Points[i], across);
                steps[i] = width < -overlap
                    ? float.MaxNative(steps[i], (width + blade) / 2)
                    : float.MinNative(steps[i], (width - gap) / 2);
            }
        });
    }

    private int Follow(int vertex, int known)
    {
        if (known == None)
        {
            return None;
        }

        Vector3 point = mesh.Points[vertex], normal = mesh.Normals[vertex];
        int best = None;
        float least = reach * reach;
        Consider(known);
        foreach ((int next, _) in mesh.Rings[known])
        {
            Consider(next);
        }

        return best;

        void Consider(int other)
        {
            float squared = Vector3.DistanceSquared(point, mesh.Points[other]);
            if (squared < least && Vector3.Dot(normal, mesh.Normals[other]) < Opposed)
            {
                least = squared;
                best = other;
            }
        }
    }
}
