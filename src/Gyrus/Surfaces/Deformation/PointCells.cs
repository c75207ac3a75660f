using System.Numerics;

namespace Gyrus.Surfaces.Deformation;

/// <summary>Points with normals, sorted into cubic cells so that those within a reach of a place are found quickly.</summary>
internal sealed class PointCells
{
    private readonly (Vector3 Point, Vector3 Normal, int Index)[] sorted;
    private readonly int[] starts;
    private readonly Vector3 origin;
    private readonly float reach;
    private readonly int row, slice;

    public PointCells(Vector3[] points, Vector3[] normals, float reach)
    {
        this.reach = reach;
        Vector3 low = points.Aggregate(Vector3.MinNative), high = points.Aggregate(Vector3.MaxNative);
        origin = low - new Vector3(1.5f * reach);
        Vector3 size = (high - origin) / reach + new Vector3(3);
        row = (int)size.X;
        slice = row * (int)size.Y;
        starts = new int[slice * (int)size.Z + 2];
        int[] cells = Array.ConvertAll(points, CellOf);
        foreach (int cell in cells)
        {
            starts[cell + 2]++;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        sorted = new (Vector3, Vector3, int)[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            sorted[starts[cells[i] + 1]++] = (points[i], normals[i], i);
        }
    }

    /// <summary>The nearest point within reach whose normal has a cosine below a limit with the given one, or -1.</summary>
    /// <param name="point">One of the points.</param>
    /// <param name="normal">Its normal.</param>
    /// <param name="cosine">The limit.</param>
    public int NearestFacing(Vector3 point, Vector3 normal, float cosine)
    {
        int best = -1, centre = CellOf(point);
        float least = reach * reach;
        for (int z = -slice; z <= slice; z += slice)
        {
            for (int y = -row; y <= row; y += row)
            {
                int cell = centre + z + y;
                foreach (ref readonly (Vector3 Point, Vector3 Normal, int Index) other in sorted.AsSpan(starts[cell - 1]..starts[cell + 2]))
                {
                    if (Vector3.Dot(normal, other.Normal) >= cosine)
                    {
                        continue;
                    }

                    float squared = Vector3.DistanceSquared(point, other.Point);
                    best = squared < least ? other.Index : best;
                    least = float.MinNative(squared, least);
                }
            }
        }

        return best;
    }

    private int CellOf(Vector3 point)
    {
        Vector3 place = (point - origin) / reach;
        return (int)place.X + (int)place.Y * row + (int)place.Z * slice;
    }
}
