using System.Numerics;

namespace Gyrus.Imaging;

/// <summary>How the values of an image lie beside each other, which tells labels from a scan and from labels that were averaged.</summary>
internal sealed class Patches
{
    /// <summary>In labels at least this share of the labelled voxels equal their neighbour; in a scan less than the second.</summary>
    private const double FlatShare = 0.6, RoughShare = 0.35;

    /// <summary>Thin layers are rough too, but have few values.</summary>
    private const int FewestScanValues = 64;

    /// <summary>Averaging leaves a ramp at most borders, where true labels have a step at most.</summary>
    private const int RampsPerStep = 2, FewestRamps = 50;

    /// <summary>Layers run 1, 2, 3 and a rim 0, 1, 3, so only a ramp that spans more is evidence.</summary>
    private const int LargestOrderedSpan = 3;

    private const int MostVoxelsJudged = 300_000;

    private readonly HashSet<double> values = [];
    private readonly long[] ramps = new long[3], steps = new long[3];
    private long pairs, equalPairs;

    public bool LookLikeLabels => equalPairs > FlatShare * pairs;

    public bool LookLikeAScan => equalPairs < RoughShare * pairs && values.Count > FewestScanValues;

    /// <summary>Whether there is more than an inside and an outside.</summary>
    public bool AreSeveral => values.Count > 1;

    /// <summary>Whether borders hold a value between those of their two sides, along any axis.</summary>
    public bool LookAveraged => ramps.Zip(steps).Any(axis => axis.First >= FewestRamps && axis.First > RampsPerStep * axis.Second);

    /// <summary>Judges evenly spread rows. The first voxel is taken for the background.</summary>
    public static Patches Of<T>(Volume<T> image)
        where T : unmanaged, INumber<T>
    {
        var patches = new Patches();
        Grid grid = image.Grid;
        int rowStep = Math.Max(1, (int)Math.Sqrt((double)grid.Count / MostVoxelsJudged));
        for (int z = rowStep / 2 % grid.SizeZ; z < grid.SizeZ; z += rowStep)
        {
            for (int y = z % rowStep % grid.SizeY; y < grid.SizeY; y += rowStep)
            {
                for (int x = 0; x < grid.SizeX; x++)
                {
                    int index = grid.Index(x, y, z);
                    if (image.Data[index] != image.Data[0])
                    {
                        patches.Add(image, index, [x, y, z]);
                    }
                }
            }
        }

        return patches;
    }

    private void Add<T>(Volume<T> image, int index, ReadOnlySpan<int> position)
        where T : unmanaged, INumber<T>
    {
        double here = double.CreateTruncating(image.Data[index]);
        if (values.Count <= FewestScanValues)
        {
            values.Add(here);
        }

        for (int axis = 0; axis < 3; axis++)
        {
            int stride = image.Grid.Stride(axis);
            double At(int offset) => double.CreateTruncating(image.Data[index + offset * stride]);
            if (position[axis] >= 1)
            {
                pairs++;
                equalPairs += Math.Abs(At(-1) - here) < 0.5 ? 1 : 0;
            }

            bool hasRoom = position[axis] >= 2 && position[axis] < image.Grid.Size(axis) - 2;
            if (hasRoom && At(-2) == At(-1) && At(1) == At(2) && Math.Abs(At(1) - At(-1)) > LargestOrderedSpan)
            {
                ramps[axis] += (here - At(-1)) * (At(1) - here) > 0 ? 1 : 0;
                steps[axis] += here == At(-1) || here == At(1) ? 1 : 0;
            }
        }
    }
}
