using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>The mean time course of each region.</summary>
public sealed class RegionalSeries
{
    internal const int MostRegions = 4096;

    /// <summary>Wraps time courses, given by volume and region. A region without signal is NaN throughout.</summary>
    public RegionalSeries(IReadOnlyList<Label> regions, double[,] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.GetLength(1), regions.Count);
        (Regions, Values) = (regions, values);
    }

    /// <summary>The region of each column.</summary>
    public IReadOnlyList<Label> Regions { get; }

    /// <summary>The signal by volume and region.</summary>
    public double[,] Values { get; }

    /// <summary>The time between volumes in seconds, or 0 if it is unknown.</summary>
    public double FrameSeconds { get; init; }

    /// <summary>How many voxels each mean is taken over; empty if the series was not extracted from an image.</summary>
    public IReadOnlyList<int> VoxelCounts { get; private init; } = [];

    /// <summary>What the user should know about the result.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    internal int Volumes => Values.GetLength(0);

    /// <summary>
    /// Averages over each label but 0, in order of id. Labels on another grid are carried to the series' by nearest neighbour.
    /// Voxels that are ever missing or never change, such as those outside a mask, are left out.
    /// </summary>
    public static RegionalSeries Extract(Series<float> series, Volume<int> labels, RegionalSeriesOptions? options = null)
    {
        options ??= new RegionalSeriesOptions();
        Dictionary<int, Label> names = options.Names.DistinctBy(label => label.Id).ToDictionary(label => label.Id);
        int[] ids = [.. labels.Data.Concat(options.KeepAllNames ? names.Keys : []).Where(id => id != 0).Distinct().Take(MostRegions + 1).Order()];
        CheckCount(ids.Length);
        series = series.WithoutExtremes();
        bool[] live = LiveVoxels(series);
        Dictionary<int, int[]> found = RegionStatistics.VoxelsByLabel(labels, series.Grid).ToDictionary();
        int[][] voxels = Array.ConvertAll(ids, id => Array.FindAll(found.GetValueOrDefault(id, []), voxel => live[voxel]));
        double[,] values = new double[series.Frames.Count, ids.Length];
        Parallelism.For(series.Frames.Count, t =>
        {
            for (int region = 0; region < ids.Length; region++)
            {
                values[t, region] = Mean(series.Frames[t].Data, voxels[region]);
            }
        });
        Label[] regions = Array.ConvertAll(ids, id => names.GetValueOrDefault(id) ?? Label.Numbered(id, "region"));
        string[] empty = [.. regions.Where((_, region) => voxels[region].Length == 0).Select(region => region.Name)];
        return empty.Length == ids.Length
            ? throw new InputException("no region holds a voxel whose signal changes; check that the labels lie on a series of volumes.")
            : new RegionalSeries(regions, values)
            {
                FrameSeconds = series.FrameSeconds,
                VoxelCounts = Array.ConvertAll(voxels, region => region.Length),
                Warnings = empty.Length == 0 ? [] : [$"{empty.Length} of {ids.Length} regions have no signal in the scan: {Some(empty)}."],
            };
    }

    internal static void CheckCount(int regions)
    {
        if (regions > MostRegions)
        {
            throw new InputException($"there are more than {MostRegions} regions, which is the limit.");
        }
    }

    internal double[] Course(int region) => [.. Enumerable.Range(0, Volumes).Select(volume => Values[volume, region])];

    private static string Some(string[] names) => string.Join("; ", names.Take(5)) + (names.Length > 5 ? " and others" : "");

    private static double Mean(float[] data, int[] voxels)
    {
        double sum = 0;
        foreach (int voxel in voxels)
        {
            sum += data[voxel];
        }

        return sum / voxels.Length;
    }

    private static bool[] LiveVoxels(Series<float> series)
    {
        (float[] first, float[] change) = (series.Frames[0].Data, new float[series.Grid.Count]);
        Parallelism.ForRanges(change.Length, (start, end) =>
        {
            foreach (float[] data in series.Frames.Select(frame => frame.Data))
            {
                for (int i = start; i < end; i++)
                {
                    change[i] += MathF.Abs(data[i] - first[i]);
                }
            }
        });
        return Array.ConvertAll(change, sum => sum > 0 && float.IsFinite(sum));
    }
}
