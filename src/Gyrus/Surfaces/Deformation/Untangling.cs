using System.Numerics;
using Gyrus.Imaging;

namespace Gyrus.Surfaces.Deformation;

/// <summary>
/// Removes the self-intersections of a mesh that was made by moving the vertices of one that has none. Around each, the mesh is
/// first smoothed and eased back. What outlasts that is put back wholly, so the work ends, at worst with the mesh that it began from.
/// </summary>
internal sealed class Untangling
{
    /// <summary>After these numbers of rounds, a faulty vertex moves its neighbours too, retreats ever faster, and is put back.</summary>
    private const int LoneRounds = 2, PatientRounds = 8, GentleRounds = 60;

    /// <summary>How far a vertex is eased back in its first rounds, in lengths of a side.</summary>
    private const float Retreat = 0.015f;

    /// <summary>The share of the way to an even place that a vertex goes in a round.</summary>
    private const float Smoothing = 0.6f;
    private readonly Mesh origin;
    private readonly Vector3[] points;
    private readonly VertexRings rings;
    private readonly float side;
    private readonly int[] rounds;

    private Untangling(Mesh origin, Mesh moved, VertexRings rings)
    {
        this.origin = origin;
        this.rings = rings;
        points = moved.Vertices;
        side = (float)Math.Sqrt(2 * origin.Area() / origin.TriangleCount);
        rounds = new int[points.Length];
    }

    /// <summary>Changes the moved mesh in place.</summary>
    /// <param name="origin">A closed mesh without self-intersections.</param>
    /// <param name="moved">The same with its vertices elsewhere.</param>
    /// <param name="rings">Those of both.</param>
    /// <param name="shares">The meshes to free of self-intersections, as shares of the way from the origin: 1 is the moved mesh itself.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Run(Mesh origin, Mesh moved, VertexRings rings, float[] shares, CancellationToken cancellation) =>
        new Untangling(origin, moved, rings).Run(shares, cancellation);

    private void Run(float[] shares, CancellationToken cancellation)
    {
        Layer[] layers = [.. shares.Select(share => new Layer(origin.Towards(new Mesh(points, origin.Triangles), share), share))];
        List<(int First, int Second)> pairs = [.. layers.SelectMany(layer => SelfIntersections.Pairs(layer.Mesh, layer.Tree, cancellation))];
        while (Mend([.. pairs.SelectMany(Corners).Distinct()]) is { Length: > 0 } mended)
        {
            int[] faces = FacesAt(mended);
            pairs.Clear();
            foreach (Layer layer in layers)
            {
                foreach (int vertex in mended)
                {
                    layer.Mesh.Vertices[vertex] = Vector3.Lerp(origin.Vertices[vertex], points[vertex], layer.Share);
                }

                layer.Tree.Widen(faces);
                pairs.AddRange(SelfIntersections.PairsWith(faces, layer.Mesh, layer.Tree, cancellation));
            }
        }

    }

    private int[] Corners((int First, int Second) pair) =>
        [.. origin.Triangles.AsSpan(3 * pair.First, 3), .. origin.Triangles.AsSpan(3 * pair.Second, 3)];

    private int[] FacesAt(int[] vertices)
    {
        HashSet<int> faces = [];
        foreach (int vertex in vertices)
        {
            foreach (int face in rings.FacesAt(vertex))
            {
                faces.Add(face);
            }
        }

        return [.. faces.Order()];
    }

    /// <summary>Moves the vertices of faulty triangles, with their neighbours, and returns those that moved.</summary>
    private int[] Mend(int[] faults)
    {
        HashSet<int> chosen = [.. faults];
        foreach (int vertex in faults)
        {
            rounds[vertex]++;
            foreach ((int next, _) in rounds[vertex] > LoneRounds ? rings[vertex] : [])
            {
                chosen.Add(next);
            }
        }

        int[] movable = [.. chosen.Where(vertex => rounds[vertex] <= GentleRounds || points[vertex] != origin.Vertices[vertex])];
        Vector3[] places = Array.ConvertAll(movable, vertex => rounds[vertex] > GentleRounds ? origin.Vertices[vertex] : Eased(vertex));
        for (int i = 0; i < movable.Length; i++)
        {
            points[movable[i]] = places[i];
        }

        return movable;
    }

    /// <summary>Evens out both the mesh, which opens its folds, and the ways from the origin, which uncrosses them.</summary>
    private Vector3 Eased(int vertex)
    {
        Vector3 centre = rings.MeanAround(points, vertex);
        Vector3 parallel = centre + origin.Vertices[vertex] - rings.MeanAround(origin.Vertices, vertex);
        Vector3 smoothed = Vector3.Lerp(points[vertex], (centre + parallel) / 2, Smoothing);
        Vector3 back = origin.Vertices[vertex] - smoothed;
        float retreat = Retreat * side * (1 + Math.Max(rounds[vertex] - PatientRounds, 0));
        return smoothed + back * float.MinNative(retreat / (back.Length() + float.Epsilon), 1);
    }

    private sealed record Layer(Mesh Mesh, float Share)
    {
        public TriangleTree Tree { get; } = new(Mesh);
    }
}
