using System.Numerics;
using System.Runtime.InteropServices;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Summarises an image within each region of a label image.</summary>
public static class RegionStatistics
{
    private const int MostRegions = 1_000_000;

    /// <summary>
    /// One summary for each label but 0, in rising order. Labels on another grid are carried to the image's by nearest neighbour,
    /// so that the image's values are never interpolated. The zeros that pad a slab count as missing.
    /// </summary>
    public static IReadOnlyList<RegionSummary> Measure(Volume<float> image, Volume<int> labels) => Measure(image, VoxelsByLabel(labels, image.Grid));

    /// <summary>Finds the regions once, for use on many volumes of one grid.</summary>
    internal static (int Label, int[] Voxels)[] VoxelsByLabel(Volume<int> labels, Grid grid)
    {
        int[] ids = labels.PlacedOn(grid, "the label image").Data;
        Dictionary<int, List<int>> regions = [];
        List<int> current = [];
        for (int i = 0, previous = 0; i < ids.Length; i++)
        {
            if (ids[i] == 0)
            {
                continue;
            }

            if (ids[i] != previous)
            {
                current = CollectionsMarshal.GetValueRefOrAddDefault(regions, previous = ids[i], out _) ??= regions.Count <= MostRegions
                    ? []
                    : throw new InputException("the labels hold over a million different values, which is the limit; is this a label image?");
            }

            current.Add(i);
        }

        return [.. regions.OrderBy(region => region.Key).Select(region => (region.Key, region.Value.ToArray()))];
    }

    internal static RegionSummary[] Measure(Volume<float> image, (int Label, int[] Voxels)[] regions)
    {
        int[] labelled = [.. regions.SelectMany(region => region.Voxels)];
        return Summarise(image.Screened(labelled.Length, i => (Vector3)image.Grid.World(labelled[i])), regions);
    }

    private static RegionSummary[] Summarise(Volume<float> image, (int Label, int[] Voxels)[] regions) => Parallelism.Map(regions.Length, region =>
    {
        (int label, int[] voxels) = regions[region];
        float[] values = new float[voxels.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = image.Data[voxels[i]];
        }

        return new RegionSummary(label, values, image.Grid.VoxelVolume);
    });
}
