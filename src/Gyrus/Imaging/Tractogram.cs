using System.Numerics;

namespace Gyrus.Imaging;

/// <summary>Streamlines in world space (RAS millimetres). They may be read or computed one at a time, as they are enumerated.</summary>
/// <param name="streamlines">The points of each streamline.</param>
public sealed class Tractogram(IEnumerable<Vector3[]> streamlines)
{
    /// <summary>The most points that one streamline of a file may have.</summary>
    internal const int MostPoints = 1_000_000;

    /// <summary>The points of each streamline, from one end to the other.</summary>
    public IEnumerable<Vector3[]> Streamlines { get; } = streamlines;

    /// <summary>The grid of the scan that the streamlines came from, if it is known. TrackVis files record it.</summary>
    public Grid? Grid { get; init; }

    /// <summary>Reads the values that go with the streamlines, which only rewriting needs; null if there are none.</summary>
    internal Func<StreamlineValues>? ReadValues { get; init; }

    internal static float Length(ReadOnlySpan<Vector3> points)
    {
        float length = 0;
        for (int i = 1; i < points.Length; i++)
        {
            length += Vector3.Distance(points[i - 1], points[i]);
        }

        return length;
    }
}
