using System.Numerics;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>
/// The one check that a user's mask, labels, second image or transformed image meets the image that it is for. What misses the image
/// is refused, and what nearly does is warned of. Each method is told what it judges, such as "the mask".
/// </summary>
internal static class Overlap
{
    /// <summary>
    /// A slab takes in little of a whole brain's mask, but lies within that mask's grid. So there is doubt only if under half of the
    /// input is in the image and the input's grid also covers under a quarter of the image.
    /// </summary>
    private const double LeastInside = 0.5, LeastCovered = 0.25;

    /// <summary>Fields of view are compared at this many points along each axis.</summary>
    private const int LatticePoints = 24;

    private const string Mend = "check that both are in the same world space, or register them.";

    /// <summary>A mask or labels on an image's grid, by nearest neighbour. The result is never empty.</summary>
    public static Volume<T> PlacedOn<T>(this Volume<T> region, Grid grid, string what = "the mask")
        where T : unmanaged, IEquatable<T>
    {
        if (IsEmpty(region))
        {
            throw Fault(region.Grid, $"{what} is empty: every voxel is 0.");
        }

        Require(region, grid, what);
        Volume<T> placed = region.NearestOn(grid);
        return IsEmpty(placed) ? throw Fault(region.Grid, $"{what} is so small that it holds no voxel of the image, {grid}.") : placed;
    }

    /// <summary>Judges the voxels of a mask or of labels that are not 0. An absent or empty one passes.</summary>
    public static void Require<T>(Volume<T>? region, Grid grid, string what)
        where T : unmanaged, IEquatable<T>
    {
        if (region is null || region.Grid.Matches(grid) || IsEmpty(region))
        {
            return;
        }

        double inside = ShareInside(region, grid);
        if (inside == 0 && IsEmpty(region.NearestOn(grid)))
        {
            throw Miss(region.Grid, what, region.Grid.Crop(Box.Around(region)).Centre, grid);
        }

        if (Box.Of(region.Grid) == Box.Of(grid) && !region.Grid.Reoriented().Matches(grid.Reoriented()))
        {
            InputWarnings.Raise(
                region.Grid.Source(),
                $"{what} has the image's size but another position or voxel size, and was placed by its own header. "
                    + "If it was drawn on this image, give it the image's header.");
            return;
        }

        Doubt(region.Grid, what, inside, ShareInside(grid, region.Grid.WorldToVoxel.Apply, region.Grid));
    }

    /// <summary>Judges the field of view of a second image. An absent one passes.</summary>
    public static void Require(Grid? other, Grid grid, string what)
    {
        if (other is not null && !other.Matches(grid))
        {
            Require(other, point => point, point => point, grid, what);
        }
    }

    /// <summary>Judges the field of view of an image that a transform brings from another world.</summary>
    /// <param name="other">The image's own grid.</param>
    /// <param name="toOther">Maps points of <paramref name="grid"/>'s world to the image's.</param>
    /// <param name="fromOther">The way back.</param>
    /// <param name="grid">Where the image is needed.</param>
    /// <param name="what">The image, for messages.</param>
    public static void Require(Grid other, Func<Vector3D, Vector3D> toOther, Func<Vector3D, Vector3D> fromOther, Grid grid, string what)
    {
        double inside = ShareInside(other, point => grid.WorldToVoxel.Apply(fromOther(point)), grid);
        double covered = ShareInside(grid, point => other.WorldToVoxel.Apply(toOther(point)), other);

        // Two thin slabs can cross between the points of both lattices.
        if (inside + covered == 0 && !Enumerable.Range(0, grid.Count).Any(i => Holds(other, other.WorldToVoxel.Apply(toOther(grid.World(i))))))
        {
            throw Miss(other, what, fromOther(other.Centre), grid);
        }

        Doubt(other, what, inside, covered);
    }

    /// <summary>Warns if not one of some points, such as a mesh's vertices, lies in an image. Without an image there is nothing to judge.</summary>
    public static void Notice(IEnumerable<Vector3> points, Grid? grid, string file)
    {
        if (grid is not null && points.Any() && !points.Any(point => Holds(grid, grid.WorldToVoxel.Apply(point))))
        {
            InputWarnings.Raise(file, $"after the transforms, all of it lies outside {grid.Source() ?? "the image"}; check their direction.");
        }
    }

    private static bool IsEmpty<T>(Volume<T> region)
        where T : unmanaged, IEquatable<T> => !region.Data.AsSpan().ContainsAnyExcept(default(T));

    private static bool Holds(Grid grid, Vector3D voxel) => Math.Abs(voxel.X - (grid.SizeX - 1) / 2.0) <= grid.SizeX / 2.0
        && Math.Abs(voxel.Y - (grid.SizeY - 1) / 2.0) <= grid.SizeY / 2.0 && Math.Abs(voxel.Z - (grid.SizeZ - 1) / 2.0) <= grid.SizeZ / 2.0;

    /// <summary>The share of one field of view that a map to voxel indices puts in another.</summary>
    private static double ShareInside(Grid part, Func<Vector3D, Vector3D> toVoxel, Grid whole)
    {
        Vector3D step = new Vector3D(part.SizeX, part.SizeY, part.SizeZ) / LatticePoints;
        Affine toWorld = part.VoxelToWorld * (Affine.Scaling(step) with { Offset = (step - new Vector3D(1, 1, 1)) / 2 });
        var lattice = new Grid(LatticePoints, LatticePoints, LatticePoints, Affine.Identity);
        return (double)Enumerable.Range(0, lattice.Count).Count(i => Holds(whole, toVoxel(toWorld.Apply(lattice.World(i))))) / lattice.Count;
    }

    private static double ShareInside<T>(Volume<T> region, Grid grid)
        where T : unmanaged, IEquatable<T>
    {
        Affine toVoxel = grid.WorldToVoxel * region.Grid.VoxelToWorld;
        var locator = new VoxelLocator(grid);
        (long Inside, long All)[] slices = Parallelism.Map(region.Grid.SizeZ, z =>
        {
            long inside = 0, all = 0;
            for (int y = 0; y < region.Grid.SizeY; y++)
            {
                ReadOnlySpan<T> row = region.Row(y, z);
                var start = (Vector3)toVoxel.Apply(new Vector3D(0, y, z));
                for (int x = row.LastIndexOfAnyExcept(default(T)); x >= 0; x--)
                {
                    if (!row[x].Equals(default))
                    {
                        all++;
                        inside += locator.IndexOf(start + (Vector3)toVoxel.X * x) >= 0 ? 1 : 0;
                    }
                }
            }

            return (inside, all);
        });
        return (double)slices.Sum(slice => slice.Inside) / slices.Sum(slice => slice.All);
    }

    private static void Doubt(Grid own, string what, double inside, double covered)
    {
        if (inside < LeastInside && covered < LeastCovered)
        {
            InputWarnings.Raise(own.Source(), $"{100 * (1 - inside):F0}% of {what} lies outside the image that it is for; {Mend}");
        }
    }

    private static InputException Miss(Grid own, string what, Vector3D centre, Grid grid) => Fault(
        own,
        $"{what} lies outside the image and does not overlap it: its centre is {(centre - grid.Centre).Length:G4} mm from that of "
            + $"{grid.Source() ?? "the image"}; {Mend}");

    private static InputException Fault(Grid own, string cause) => own.Source() is { } file ? new(file, cause) : new(cause);
}
