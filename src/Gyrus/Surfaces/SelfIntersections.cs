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
        Vector3 low = triangle.Low, high = triangle.High;
        foreach (int otherFace in others)
        {
            Triangle other = Triangle.Of(mesh, otherFace);
            if (Vector3.LessThanOrEqualAll(other.Low, high) && Vector3.LessThanOrEqualAll(low, other.High)
                && (Pierces(triangle, other) || Pierces(other, triangle)))
            {
                pairs.Add((face, otherFace));
            }
        }
    }

    /// <summary>Whether a side of one triangle passes through another. A side that ends at a shared vertex cannot.</summary>
    private static bool Pierces(in Triangle sides, in Triangle target)
    {
        static bool IsFree(Vector3 point, in Triangle of) => point != of.A && point != of.B && point != of.C;
        (bool a, bool b, bool c) = (IsFree(sides.A, target), IsFree(sides.B, target), IsFree(sides.C, target));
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
