using System.Numerics;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>The comment by which 3D Slicer tells the axes of a VTK, PLY or OBJ file. Without one, a file is taken as RAS.</summary>
internal static class SpaceNote
{
    public const string Ras = "Written by Gyrus. SPACE=RAS";

    /// <summary>Maps LPS to RAS, and back.</summary>
    public static Affine LpsFlip { get; } = Affine.Scaling(new Vector3D(-1, -1, 1));

    public static bool SaysLps(string comment) => comment.Contains("SPACE=LPS", StringComparison.OrdinalIgnoreCase);

    /// <summary>Turns points in place.</summary>
    public static Vector3[] ToRas(Vector3[] points, bool areLps)
    {
        for (int i = 0; areLps && i < points.Length; i++)
        {
            points[i] *= new Vector3(-1, -1, 1);
        }

        return points;
    }
}
