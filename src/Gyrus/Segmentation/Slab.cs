using Gyrus.Atlases;
using Gyrus.Imaging;

namespace Gyrus.Segmentation;

/// <summary>An image of a few slices through a brain, to which an atlas cannot be fitted.</summary>
internal static class Slab
{
    public const string Advice =
        "To layer a slab, run 'gyrus cortex run' on a whole-head scan of the same session, whose layers 'gyrus laminar profile' samples "
        + "the slab with. Without such a scan, give grey and white matter probabilities to 'gyrus cortex cruise', or a drawn rim to "
        + "'gyrus laminar layer --rim'.";

    private const int FewestSlices = 8;

    /// <summary>A slab is thinner than this share of the brain's least width, and of its own greatest.</summary>
    private const double ThickestShare = 0.4;

    public static void Refuse(Grid grid, BrainAtlas atlas)
    {
        static double[] Sides(Grid box) => [.. Enumerable.Range(0, 3).Select(axis => box.Size(axis) * box.Spacing[axis])];
        double[] sides = Sides(grid);
        double brain = Sides(atlas.Topology.Grid).Min();
        if (sides.Min() < ThickestShare * Math.Min(brain, sides.Max()) || Math.Min(grid.SizeX, Math.Min(grid.SizeY, grid.SizeZ)) < FewestSlices)
        {
            throw new InputException(
                $"the image is a slab of {sides[0]:F0} × {sides[1]:F0} × {sides[2]:F0} mm, and the {atlas.Name} atlas can be fitted "
                + $"only to most of a brain. {Advice}");
        }
    }
}
