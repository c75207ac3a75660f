using System.Numerics;
using System.Runtime.CompilerServices;
using Gyrus.Imaging;

namespace Gyrus.Surfaces;

/// <summary>Three points in space.</summary>
internal readonly record struct Triangle(Vector3 A, Vector3 B, Vector3 C)
{
    /// <summary>The outward normal, as long as the triangle's area.</summary>
    public Vector3 AreaVector => Vector3.Cross(B - A, C - A) / 2;

    public Vector3 Centre => (A + B + C) / 3;

    public Vector3 Low => Vector3.MinNative(A, Vector3.MinNative(B, C));

    public Vector3 High => Vector3.MaxNative(A, Vector3.MaxNative(B, C));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triangle Of(Mesh mesh, int index) =>
        new(mesh.Vertices[mesh.Triangles[3 * index]], mesh.Vertices[mesh.Triangles[3 * index + 1]], mesh.Vertices[mesh.Triangles[3 * index + 2]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasCorner(Vector3 point) => point == A | point == B | point == C;

    /// <summary>The point with the given weights of A, B and C.</summary>
    public Vector3 At(Vector3 weights) => A + (B - A) * weights.Y + (C - A) * weights.Z;

    /// <summary>The weights of A, B and C at the triangle's point that is nearest to another.</summary>
    public Vector3 NearestWeights(Vector3 point)
    {
        Vector3 u = B - A, v = C - A, offset = point - A, normal = Vector3.Cross(u, v);
        float squared = normal.LengthSquared();
        float b = Vector3.Dot(Vector3.Cross(offset, v), normal) / squared, c = Vector3.Dot(Vector3.Cross(u, offset), normal) / squared;
        if (b >= 0 && c >= 0 && b + c <= 1)
        {
            return new Vector3(1 - b - c, b, c);
        }

        float alongAB = AlongSide(offset, u, out float toAB), alongAC = AlongSide(offset, v, out float toAC);
        float alongBC = AlongSide(point - B, C - B, out float toBC);
        return toAB <= toAC && toAB <= toBC ? new Vector3(1 - alongAB, alongAB, 0)
            : toAC <= toBC ? new Vector3(1 - alongAC, 0, alongAC) : new Vector3(0, 1 - alongBC, alongBC);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float AlongSide(Vector3 offset, Vector3 side, out float squaredDistance)
    {
        float share = Vector3.Dot(offset, side) / side.LengthSquared();
        share = share > 0 ? float.MinNative(share, 1) : 0;
        squaredDistance = (offset - side * share).LengthSquared();
        return share;
    }
}
