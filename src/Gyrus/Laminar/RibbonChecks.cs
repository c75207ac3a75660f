using System.Buffers;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>Refuses input that holds no cortex, and describes the places where depth is undefined or uncertain.</summary>
internal static class RibbonChecks
{
    /// <summary>Below this mean thickness in voxels, depth says more about the voxel grid than about the cortex.</summary>
    private const double ThinnestInVoxels = 1.5;

    /// <summary>Stray voxels of an inner mask outside the outer one are at most one in this many of those that the two enclose.</summary>
    public const int SwappedRatio = 4;

    public static void RequireAllTissues(Volume<byte> tissues)
    {
        ReadOnlySpan<byte> all = tissues.Data;
        string? fault = !all.Contains(Tissue.White) ? "there is no white matter (inside the inner surface, or 2 in a rim)."
            : !all.Contains(Tissue.Grey) ? "there is no grey matter (between the surfaces, or 3 in a rim); are inner and outer swapped?"
            : !all.ContainsAny(Tissue.Fluid, Tissue.Seam) ? "there is no CSF side (outside the outer surface, or 1 in a rim)."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>Where masks or surfaces were swapped, the inner one holds the outer and more. A few stray voxels would still be layered.</summary>
    public static void RequireOrder(Volume<byte> inner, Volume<byte> outer)
    {
        long shared = inner.And(outer).CountInside(), innerOnly = inner.CountInside() - shared, outerOnly = outer.CountInside() - shared;
        if (shared > SwappedRatio * outerOnly && innerOnly > SwappedRatio * outerOnly)
        {
            throw new InputException("the outer surface lies inside the inner one, which leaves no grey matter; are inner and outer swapped?");
        }
    }

    /// <summary>Whether white matter reaches beyond the grey on every side, which no brain's does.</summary>
    public static bool IsInsideOut(Volume<byte> tissues)
    {
        Box white = Box.Around(tissues.AnyOf(Tissue.White)), grey = Box.Around(tissues.AnyOf(Tissue.Grey));
        return white.StartX < grey.StartX && white.EndX > grey.EndX && white.StartY < grey.StartY && white.EndY > grey.EndY
            && (tissues.Grid.SizeZ == 1 || (white.StartZ < grey.StartZ && white.EndZ > grey.EndZ));
    }

    /// <summary>The number of voxel faces between white matter and fluid, the only pair of tissues with that product.</summary>
    public static long BareFaces(Volume<byte> tissues) => Parallelism.Map(tissues.Grid.SizeZ, z =>
    {
        (Grid grid, byte[] products) = (tissues.Grid, ArrayPool<byte>.Shared.Rent(tissues.Grid.SliceLength));
        long Count(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
        {
            TensorPrimitives.Multiply(first, second, products);
            return products.AsSpan(0, first.Length).Count((byte)(Tissue.White * Tissue.Fluid));
        }

        ReadOnlySpan<byte> slice = tissues.Slice(z);
        long faces = Count(slice[grid.SizeX..], slice[..^grid.SizeX]) + (z > 0 ? Count(slice, tissues.Slice(z - 1)) : 0);
        for (int y = 0; y < grid.SizeY; y++)
        {
            faces += Count(tissues.Row(y, z)[1..], tissues.Row(y, z)[..^1]);
        }

        ArrayPool<byte>.Shared.Return(products);
        return faces;
    }).Sum();

    public static List<string> Review(Ribbon ribbon, BoundaryDistances distances, Boundaries boundaries)
    {
        int grey = distances.Reached, open = boundaries.Tissues.Data.AsSpan().Contains(Tissue.Ignored) ? CountOpen(ribbon, boundaries.Tissues) : 0;
        if (grey == 0)
        {
            throw new InputException("no grey matter touches both the white side and the CSF side, so depth is defined nowhere.");
        }

        List<string> warnings = [];
        if (distances.Unreached > 0)
        {
            warnings.Add($"{distances.Unreached:N0} of {grey + distances.Unreached:N0} grey voxels have no layer, "
                + "because they do not lie between a white and a CSF border.");
        }

        if (open > 0)
        {
            warnings.Add($"{open:N0} grey voxels lie at a cut end or a hole in the border; depth there follows the nearest borders.");
        }

        if (boundaries.BareFaces > 0)
        {
            warnings.Add($"White matter touches CSF at {boundaries.BareFaces:N0} voxel faces, as on the medial wall; there are no layers there.");
        }

        if (boundaries.IsInsideOut)
        {
            warnings.Add("White matter lies all around the cortex. If inner and outer, or 1 and 2 in a rim, are swapped, depth runs backwards.");
        }

        if (distances.MeanThickness < ThinnestInVoxels * ribbon.FinestStep)
        {
            warnings.Add($"The cortex is only {distances.MeanThickness:G2} mm thick on average, under {ThinnestInVoxels} voxels; depth is coarse.");
        }

        return warnings;
    }

    private static int CountOpen(Ribbon ribbon, Volume<byte> tissues) => Enumerable.Range(0, ribbon.Count).Count(node =>
        ((ReadOnlySpan<int>)ribbon.Neighbours[node]).Contains(-1) && ribbon.IsGrey(node) && TouchesIgnored(tissues, ribbon.Voxels[node]));

    private static bool TouchesIgnored(Volume<byte> tissues, int voxel)
    {
        (int x, int y, int z) = tissues.Grid.Position(voxel);
        bool IsIgnored(int i, int j, int k) => tissues.Grid.Contains(i, j, k) && tissues[i, j, k] == Tissue.Ignored;

        // Ignored voxels on both sides are those above and below a rim that was drawn on one slice.
        return IsIgnored(x - 1, y, z) != IsIgnored(x + 1, y, z) || IsIgnored(x, y - 1, z) != IsIgnored(x, y + 1, z)
            || IsIgnored(x, y, z - 1) != IsIgnored(x, y, z + 1);
    }
}
