using Gyrus.Atlases;
using Gyrus.Imaging;

namespace Gyrus.Rodent.Anatomy;

/// <summary>An atlas ends in a flat cut through the medulla, which no scan shows and which must not be matched as an edge.</summary>
internal static class SpinalCord
{
    /// <summary>A brain whose last coronal slice is larger than this was cut off.</summary>
    private const double CutSquareMillimetres = 3;

    private const int AllenCerebellum = 512, AllenCerebellarTracts = 960;

    /// <summary>Repeats the brainstem of the last coronal slice back to the edge of a grid in RAS order.</summary>
    public static void Extend(Volume<int> labels, int lastSlice, MouseAtlas atlas, double size)
    {
        Grid grid = labels.Grid;
        int area = Enumerable.Range(0, grid.SizeZ).Sum(z => grid.SizeX - labels.Row(lastSlice, z).Count(0));
        if (area * grid.Spacing.X * grid.Spacing.Z < CutSquareMillimetres * size * size)
        {
            return;
        }

        HashSet<int> cerebellar = [.. atlas.Ids.Where(id => atlas.Tree.Lineage(id).Any(part => part is AllenCerebellum or AllenCerebellarTracts))];
        for (int z = 0; z < grid.SizeZ; z++)
        {
            int[] stem = [.. labels.Row(lastSlice, z).ToArray().Select(id => atlas.HasAllenIds && cerebellar.Contains(id) ? 0 : id)];
            for (int y = 0; y < lastSlice; y++)
            {
                stem.CopyTo(labels.Row(y, z));
            }
        }
    }
}
