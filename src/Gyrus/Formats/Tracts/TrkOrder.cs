using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Tracts;

/// <summary>
/// Places the points of a TrackVis file whose voxel order has its axes in another order than its matrix. By the format, points and
/// sizes follow the voxel order, and that order is mapped to the matrix's. nibabel, which writes most such files, applies the map
/// the other way round and lists the sizes in the matrix's order.
/// </summary>
internal static class TrkOrder
{
    private const int LinesJudged = 2000;

    /// <summary>The grid in whose axes the format says that points are stored.</summary>
    public static Grid ByFormat(Grid listed, string order)
    {
        // Reordering a grid whose sizes are 1, 2 and 3 shows which axis goes where.
        Grid marks = new Grid(1, 2, 3, listed.VoxelToWorld).Reoriented(order);
        int Size(int axis) => listed.Size(Enumerable.Range(0, 3).First(stored => marks.Size(stored) == axis + 1));
        return new Grid(Size(0), Size(1), Size(2), listed.VoxelToWorld).Reoriented(order);
    }

    /// <summary>The grid in whose axes nibabel stores points.</summary>
    public static Grid ByNibabel(Grid listed, string order)
    {
        Grid stored = ByFormat(listed, order);
        Affine toStored = stored.WorldToVoxel * listed.VoxelToWorld;
        Affine toListed = Affine.FromRows([.. Enumerable.Range(0, 12).Select(i => Math.Round(toStored[i / 4, i % 4]))]);
        int Size(int axis) => listed.Size(Enumerable.Range(0, 3).First(row => toListed[row, axis] != 0));
        return listed.Derive(Size(0), Size(1), Size(2), toListed);
    }

    /// <summary>Takes nibabel's reading, unless only the format's keeps the points within the scan. The stream stands at the first line.</summary>
    public static TrkHeader Settle(TrkHeader header, Stream stream, string path)
    {
        if (header.NibabelGrid is not { } other || other.Matches(header.Grid))
        {
            return header;
        }

        Vector3[] voxels =
            [.. TrkFormat.Stored(stream, header).Take(LinesJudged).SelectMany(line => line).Select(point => point / (Vector3)header.VoxelSize)];
        int Outside(Grid grid) => voxels.Count(voxel => Enumerable.Range(0, 3).Any(axis => voxel[axis] < -1 || voxel[axis] > grid.Size(axis) + 1));
        bool byFormat = Outside(header.Grid) < Outside(other);
        InputWarnings.Raise(
            path,
            "its voxel order permutes the axes of its matrix, which programs read differently. It is read as "
                + (byFormat ? "the format defines, since nibabel's reading leaves the scan" : "nibabel writes it") + "; look at it on its scan.");
        return byFormat ? header : header with { Grid = other };
    }
}
