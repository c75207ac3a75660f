using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity.Bias;

/// <summary>The usable voxels on a coarse lattice in the mask's box. Positions run from 0 to 1 across that box.</summary>
internal sealed class BiasSamples
{
    private const int Wanted = 100_000, Fewest = 100;

    /// <summary>Voxels below this share of the median are noise, whose logarithm would swamp the histogram.</summary>
    private const float LeastShareOfMedian = 0.05f;
    private readonly int[] places;

    public BiasSamples(Volume<float> image, Volume<byte> mask)
    {
        Box box = Box.Around(mask);
        Grid grid = image.Grid;
        int[] starts = [box.StartX, box.StartY, box.StartZ], sizes = [box.SizeX, box.SizeY, box.SizeZ];
        int[] strides = Strides(grid, sizes, mask.CountInside());
        int[][] lattice = PerAxis<int>(axis => [.. Enumerable.Range(0, sizes[axis])
            .Where(i => i % strides[axis] == (sizes[axis] - 1) % strides[axis] / 2).Select(i => starts[axis] + i)]);
        double Position(int axis, int index) => Math.Clamp((index - starts[axis] + 0.5) / sizes[axis], 0, 1);
        Positions = PerAxis<double>(axis => [.. lattice[axis].Select(index => Position(axis, index))]);
        ImagePositions = PerAxis<double>(axis => [.. Enumerable.Range(0, grid.Size(axis)).Select(index => Position(axis, index))]);
        Extent = new Vector3D(sizes[0] * grid.Spacing.X, sizes[1] * grid.Spacing.Y, sizes[2] * grid.Spacing.Z);

        float[] all = [.. from z in lattice[2] from y in lattice[1] from x in lattice[0] select mask[x, y, z] != 0 ? image[x, y, z] : 0];
        float median = Quantiles.Of(all.Where(value => value > 0)).Median;
        places = [.. Enumerable.Range(0, all.Length).Where(i => float.IsFinite(all[i]) && all[i] > LeastShareOfMedian * median)];
        Values = [.. places.Select(place => all[place] / median)];
        LatticeCount = all.Length;
        if (places.Length < Fewest)
        {
            throw new InputException($"a bias field needs at least {Fewest} positive voxels under the mask, and there are {places.Length}.");
        }
    }

    /// <summary>The intensities over their median.</summary>
    public float[] Values { get; }

    /// <summary>The lattice's positions along each axis.</summary>
    public double[][] Positions { get; }

    /// <summary>The positions of the image's voxels along each axis; those beyond the box lie on its faces.</summary>
    public double[][] ImagePositions { get; }

    /// <summary>The box's size in millimetres.</summary>
    public Vector3D Extent { get; }

    public int LatticeCount { get; }

    /// <summary>Picks the samples' entries from the whole lattice.</summary>
    public float[] Gather(float[] lattice, float[]? reused = null)
    {
        float[] values = reused ?? new float[places.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = lattice[places[i]];
        }

        return values;
    }

    /// <summary>Puts one value for each sample on the lattice, with zeros between. A lattice that this returned may be reused.</summary>
    public float[] Scatter(float[] values, float[]? reused = null)
    {
        float[] lattice = reused ?? new float[LatticeCount];
        for (int i = 0; i < values.Length; i++)
        {
            lattice[places[i]] = values[i];
        }

        return lattice;
    }

    private static T[][] PerAxis<T>(Func<int, T[]> make) => [make(0), make(1), make(2)];

    /// <summary>Thins the finest axis first, until few enough samples are left.</summary>
    private static int[] Strides(Grid grid, int[] sizes, double count)
    {
        int[] strides = [1, 1, 1];
        for (double step = grid.Spacing.Smallest; count / strides[0] / strides[1] / strides[2] > 1.5 * Wanted; step *= 1.1)
        {
            strides = [.. Enumerable.Range(0, 3).Select(axis => Math.Clamp((int)(step / grid.Spacing[axis]), 1, Math.Max(sizes[axis] / 8, 1)))];
        }

        return strides;
    }
}
