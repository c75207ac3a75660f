using System.Numerics;
using Gyrus.Imaging;

namespace Gyrus.Surfaces;

/// <summary>The triangles around each vertex, each given by its far side.</summary>
internal sealed class VertexRings
{
    private readonly int[] starts, faces;
    private readonly (int Next, int Previous)[] sides;

    /// <summary>Triangles that name a vertex twice are left out.</summary>
    public VertexRings(Mesh mesh)
    {
        int[] triangles = mesh.Triangles;
        starts = new int[mesh.Vertices.Length + 2];
        for (int i = 0; i < triangles.Length; i++)
        {
            starts[triangles[i] + 2] += IsProper(triangles, i - i % 3) ? 1 : 0;
        }

        for (int i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        sides = new (int, int)[starts[^1]];
        faces = new int[sides.Length];
        for (int first = 0; first < triangles.Length; first += 3)
        {
            for (int k = 0; k < 3 && IsProper(triangles, first); k++)
            {
                faces[starts[triangles[first + k] + 1]] = first / 3;
                sides[starts[triangles[first + k] + 1]++] = (triangles[first + (k + 1) % 3], triangles[first + (k + 2) % 3]);
            }
        }
    }

    public int VertexCount => starts.Length - 2;

    public int TriangleCount => sides.Length / 3;

    /// <summary>The other two vertices of each triangle at a vertex, in the triangle's own order.</summary>
    public ReadOnlySpan<(int Next, int Previous)> this[int vertex] => sides.AsSpan(starts[vertex], starts[vertex + 1] - starts[vertex]);

    public ReadOnlySpan<int> FacesAt(int vertex) => faces.AsSpan(starts[vertex], starts[vertex + 1] - starts[vertex]);

    /// <summary>The mean over a vertex's neighbours in a closed mesh.</summary>
    public float MeanAround(float[] values, int vertex)
    {
        float sum = 0;
        foreach ((int next, _) in this[vertex])
        {
            sum += values[next];
        }

        return sum / this[vertex].Length;
    }

    /// <inheritdoc cref="MeanAround(float[], int)"/>
    public Vector3 MeanAround(Vector3[] values, int vertex)
    {
        Vector3 sum = default;
        foreach ((int next, _) in this[vertex])
        {
            sum += values[next];
        }

        return sum / this[vertex].Length;
    }

    /// <inheritdoc cref="MeanAround(float[], int)"/>
    public Vector4 MeanAround(Vector4[] values, int vertex)
    {
        Vector4 sum = default;
        foreach ((int next, _) in this[vertex])
        {
            sum += values[next];
        }

        return sum / this[vertex].Length;
    }

    /// <summary>The vertices that share an edge with each vertex v, as Vertices[Starts[v]..Starts[v + 1]].</summary>
    public (int[] Starts, int[] Vertices) Neighbours()
    {
        int[] firsts = new int[VertexCount + 1], listedAfter = new int[VertexCount];
        var neighbours = new List<int>(sides.Length);
        for (int vertex = 0; vertex < VertexCount; firsts[++vertex] = neighbours.Count)
        {
            foreach ((int next, int previous) in this[vertex])
            {
                foreach (int other in (ReadOnlySpan<int>)[next, previous])
                {
                    if (listedAfter[other] <= vertex)
                    {
                        listedAfter[other] = vertex + 1;
                        neighbours.Add(other);
                    }
                }
            }
        }

        return (firsts, [.. neighbours]);
    }

    private static bool IsProper(int[] triangles, int first) =>
        triangles[first] != triangles[first + 1] && triangles[first] != triangles[first + 2] && triangles[first + 1] != triangles[first + 2];
}
