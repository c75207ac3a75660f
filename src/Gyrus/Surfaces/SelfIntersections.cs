using System.Numerics;
using System.Runtime.InteropServices;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Surfaces;

/// <summary>Finds where a mesh passes through itself.</summary>
public static class SelfIntersections
{
    private const int TrianglesPerTask = 4096;

    /// <summary>How far beyond a triangle's plane both ends of a side must lie to pierce it, in lengths of that side.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>The number of pairs of triangles that cut each other. Those that only touch, or overlap in one plane, do not count.</summary>
    public static int Count(Mesh mesh, CancellationToken cancellation = default)
    {
        var tree = new TriangleTree(mesh);
        return int.CreateSaturating(tree.MapTouchingLeaves(runs => (long)Among(runs, mesh, tree).Count, cancellation).Sum());
    }

    /// <summary>The pairs of triangles that cut each other.</summary>
    internal static IEnumerable<(int First, int Second)> Pairs(Mesh mesh, TriangleTree tree, CancellationToken cancellation) =>
        tree.MapTouchingLeaves(runs => Among(runs, mesh, tree), cancellation).SelectMany(part => part);

    /// <summary>Those of them that hold one of some triangles. A pair may come twice.</summary>
    internal static IEnumerable<(int First, int Second)> PairsWith(int[] faces, Mesh mesh, TriangleTree tree, CancellationToken cancellation)
    {
        List<(int, int)> InRange(int start, int end)
        {
            List<(int, int)> pairs = [];
            List<int> others = [];
            foreach (int face in faces.AsSpan(start..end))
            {
                Triangle triangle = Triangle.Of(mesh, face);
                tree.Overlapping(triangle.Low, triangle.High, others);
                AddCuts(mesh, face, CollectionsMarshal.AsSpan(others), pairs);
            }

            return pairs;
        }

        return Parallelism.MapRanges(faces.Length, InRange, TrianglesPerTask, cancellation).SelectMany(part => part);
    }

    private static List<(int First, int Second)> Among(List<(Range First, Range Second)> runs, Mesh mesh, TriangleTree tree)
    {
        List<(int, int)> pairs = [];
        foreach ((Range first, Range second) in runs)
        {
            ReadOnlySpan<int> faces = tree.Order.AsSpan(first), others = tree.Order.AsSpan(second);
            bool isOneRun = first.Equals(second);
            for (int k = 0; k < faces.Length; k++)
            {
                AddCuts(mesh, faces[k], isOneRun ? others[(k + 1)..] : others, pairs);
            }
        }

        return pairs;
    }

    private static void AddCuts(Mesh mesh, int face, ReadOnlySpan<int> others, List<(int, int)> pairs)
    {
        Triangle triangle = Triangle.Of(mesh, face);
        Vector3 low = triangle.Low, high = triangle.High, normal = triangle.AreaVector;
        foreach (int otherFace in others)
        {
            Triangle other = Triangle.Of(mesh, otherFace);
            if (Vector3.LessThanOrEqualAll(other.Low, high) && Vector3.LessThanOrEqualAll(low, other.High)
                && MayCut(triangle, normal, other) && (Pierces(triangle, other) || Pierces(other, triangle)))
            {
                pairs.Add((face, otherFace));
            }
        }
    }

    /// <summary>A quick test that clears most neighbours: those whose free corners all lie well to one side of the triangle's plane.</summary>
    private static bool MayCut(in Triangle triangle, Vector3 normal, in Triangle other)
    {
        const float Rounding = 1e-5f;
        var heights = new Vector3(
            Vector3.Dot(other.A - triangle.A, normal), Vector3.Dot(other.B - triangle.A, normal), Vector3.Dot(other.C - triangle.A, normal));
        var shared = new Vector3(triangle.HasCorner(other.A) ? 1 : 0, triangle.HasCorner(other.B) ? 1 : 0, triangle.HasCorner(other.C) ? 1 : 0);
        float size = (Vector3.MaxNative(triangle.High, other.High) - Vector3.MinNative(triangle.Low, other.Low)).LengthSquared();
        var margin = new Vector3(Rounding * size * MathF.Sqrt(size));
        return Vector3.Sum(shared) < 2
            && !Vector3.GreaterThanAll(heights + shared * float.MaxValue, margin) && !Vector3.LessThanAll(heights - shared * float.MaxValue, -margin);
    }

    /// <summary>Whether a side of one triangle passes through another. A side that ends at a shared vertex cannot.</summary>
    private static bool Pierces(in Triangle sides, in Triangle target)
    {
        bool a = !target.HasCorner(sides.A), b = !target.HasCorner(sides.B), c = !target.HasCorner(sides.C);
        return (a && b && Pierces(sides.A, sides.B, target)) || (b && c && Pierces(sides.B, sides.C, target))
            || (c && a && Pierces(sides.C, sides.A, target));
    }

    private static bool Pierces(Vector3D from, Vector3D to, in Triangle target)
    {
        Vector3D a = target.A - from, b = target.B - from, c = target.C - from, side = to - from, normal = (b - a).Cross(c - a);
        double before = normal.Dot(a), after = before - normal.Dot(side);
        if (before * after >= 0 || Math.Min(Math.Abs(before), Math.Abs(after)) <= Tolerance * normal.Length * side.Length)
        {
            return false;
        }

        double u = side.Dot(a.Cross(b)), v = side.Dot(b.Cross(c)), w = side.Dot(c.Cross(a));
        return (u >= 0 && v >= 0 && w >= 0) || (u <= 0 && v <= 0 && w <= 0);
    }
}
