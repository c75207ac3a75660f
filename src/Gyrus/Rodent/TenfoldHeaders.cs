using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Rodent;

/// <summary>Tools made for human heads need rodent voxels scaled by ten, and leave such headers on some files of a set but not on others.</summary>
internal static class TenfoldHeaders
{
    /// <summary>A field of view around a mouse's head has a diagonal of 10 to 100 mm, and this is the geometric mean.</summary>
    private const double UsualDiagonal = 32;

    /// <summary>The power of ten that shrinks a grid to the size of a mouse's head; 1 for a small grid, which may be a crop.</summary>
    public static double FactorFor(Grid grid) => Math.Min(Math.Pow(10, Math.Round(Math.Log10(UsualDiagonal / Diagonal(grid)))), 1);

    /// <summary>The power of ten that makes one grid about as large as another.</summary>
    public static double FactorFor(Grid grid, Grid like) => Math.Pow(10, Math.Round(Math.Log10(Diagonal(like) / Diagonal(grid))));

    /// <summary>A volume with its lengths multiplied about the world's origin.</summary>
    public static Volume<T> Scaled<T>(this Volume<T> volume, double factor)
        where T : unmanaged => factor == 1 ? volume : volume.Moved(Affine.Scaling(new Vector3D(factor, factor, factor)));

    private static double Diagonal(Grid grid) => grid.VoxelToWorld.ApplyToDirection(new Vector3D(grid.SizeX, grid.SizeY, grid.SizeZ)).Length;
}
