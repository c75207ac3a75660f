using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Finds sheets of white matter that are too thin to reach its full brightness.</summary>
internal static class Ridges
{
    /// <summary>Cortex between two blades is seldom as thin as a blade, so a valley needs less restoring than a ridge.</summary>
    private const double ValleyWeight = 0.5;

    /// <summary>
    /// How sharply an image falls to both sides of each voxel, less a share of how sharply it rises, from its Hessian's extreme
    /// eigenvalues, per mm². It is 0 where the image is nearly 0 or 1, and beside the grid's edge.
    /// </summary>
    /// <param name="share">A share of white matter, on cubic voxels.</param>
    /// <param name="sigma">The smoothing before the derivatives are taken, in mm.</param>
    public static Volume<float> Of(Volume<float> share, double sigma)
    {
        Grid grid = share.Grid;
        float[] smooth = Gaussian.Smooth(share, sigma).Data;
        var ridges = new Volume<float>(grid);
        int row = grid.SizeX, slice = grid.SliceLength;
        float perArea = (float)(1 / (grid.Spacing.X * grid.Spacing.X));
        Parallelism.For(grid.SizeZ - 4, z =>
        {
            for (int i = (z + 2) * slice; i < (z + 3) * slice; i++)
            {
                if (smooth[i] is > 0.1f and < 0.9f)
                {
                    Vector3D bends = Hessian(smooth, i, row, slice).Eigenvalues();
                    ridges.Data[i] = perArea * (float)(Math.Max(-bends.Z, 0) - ValleyWeight * Math.Max(bends.X, 0));
                }
            }
        });
        return ridges;
    }

    private static SymmetricMatrix3 Hessian(float[] s, int i, int y, int z)
    {
        float Pure(int a) => s[i + a] + s[i - a] - 2 * s[i];
        float Mixed(int a, int b) => (s[i + a + b] + s[i - a - b] - s[i + a - b] - s[i - a + b]) / 4;
        return new SymmetricMatrix3(Pure(1), Pure(y), Pure(z), Mixed(1, y), Mixed(1, z), Mixed(y, z));
    }
}
