using System.Numerics.Tensors;
using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>
/// Finds the few voxels that a division, an overflow or a faulty reconstruction has left far beyond all others, and that would otherwise
/// rule a fit. Bright anatomy is not among them: it is large, or it fades into its surroundings.
/// </summary>
internal static class ExtremeVoxels
{
    /// <summary>The bulk of the values leaves out this share at each end, and in a small image this many voxels.</summary>
    private const double TailShare = 0.005, FewestInTail = 8;

    /// <summary>A suspect lies this many of the bulk's ranges beyond it.</summary>
    private const float SuspectRanges = 2;

    /// <summary>A cluster of suspects is extreme if it has at most so many voxels, and peaks this many times above all that touch it.</summary>
    private const int LargestCluster = 64, LeastLeap = 3;

    private const int SampleSize = 20_000, SmallestSample = 100;

    /// <summary>The image itself, or else, with a warning, a copy whose extreme voxels hold the median of their neighbours.</summary>
    /// <param name="image">The image.</param>
    /// <param name="widest">Clusters that span more voxels than this along any axis are left alone.</param>
    public static Volume<float> WithoutExtremes(this Volume<float> image, int widest = LargestCluster)
    {
        Dictionary<int, float> extremes = Find(image, widest);
        Announce(image.Grid, extremes.Count, "the values around them were used instead");
        return Replaced(image, extremes);
    }

    /// <summary>The same for a time series, in which a voxel takes its own usual value if it has one.</summary>
    public static Series<float> WithoutExtremes(this Series<float> series)
    {
        Dictionary<int, float>[] extremes = Parallelism.Map(series.Frames.Count, frame => Find(series.Frames[frame]));
        int[] voxels = [.. extremes.SelectMany(frame => frame.Keys).Distinct()];
        if (voxels.Length == 0)
        {
            return series;
        }

        foreach (int voxel in voxels)
        {
            ILookup<bool, int> frames = Enumerable.Range(0, extremes.Length).ToLookup(frame => extremes[frame].ContainsKey(voxel));
            float usual = Quantiles.Of(frames[false].Select(frame => series.Frames[frame].Data[voxel])).Median;
            foreach (int frame in frames[false].Count() > frames[true].Count() ? frames[true] : [])
            {
                extremes[frame][voxel] = usual;
            }
        }

        Announce(series.Grid, voxels.Length, "their usual values were used instead");
        return new Series<float>(series.Frames.Zip(extremes, Replaced)) { FrameSeconds = series.FrameSeconds, Components = series.Components };
    }

    /// <summary>The index of each extreme voxel, with the value that its neighbours suggest.</summary>
    public static Dictionary<int, float> Find(Volume<float> image, int widest = LargestCluster)
    {
        HashSet<int> suspects = Suspects(image.Data);
        Dictionary<int, float> extremes = [];
        HashSet<int> seen = [];
        foreach (int seed in suspects.Where(seen.Add))
        {
            List<int> cluster = [seed];
            for (int next = 0; next < cluster.Count; next++)
            {
                cluster.AddRange(Neighbours(image.Grid, cluster[next]).Where(voxel => suspects.Contains(voxel) && seen.Add(voxel)));
            }

            bool isSmall = cluster.Count <= LargestCluster && Span(image.Grid, cluster) <= widest;
            float[] around = !isSmall ? [] : [.. cluster.SelectMany(voxel => Neighbours(image.Grid, voxel)).Distinct()
                .Where(voxel => !suspects.Contains(voxel)).Select(voxel => image.Data[voxel]).Where(float.IsFinite)];
            if (around.Length > 0 && cluster.Max(voxel => Math.Abs(image.Data[voxel])) > LeastLeap * around.Max(Math.Abs))
            {
                float median = Quantiles.Of(around).Median;
                cluster.ForEach(voxel => extremes[voxel] = median);
            }
        }

        return extremes;
    }

    /// <summary>The image itself if there is nothing to replace, or else a copy.</summary>
    public static Volume<float> Replaced(Volume<float> image, Dictionary<int, float> values)
    {
        Volume<float> result = values.Count == 0 ? image : image.Clone();
        foreach ((int voxel, float value) in values)
        {
            result.Data[voxel] = value;
        }

        return result;
    }

    /// <summary>Warns of a number of extreme voxels, if there are any, and says what became of them.</summary>
    public static void Announce(Grid grid, int count, string outcome)
    {
        if (count > 0)
        {
            InputWarnings.Raise(grid.Source(), $"there are extreme values, far beyond all others, in {count:N0} of the voxels; {outcome}.");
        }
    }

    private static HashSet<int> Suspects(float[] values)
    {
        int stride = (values.Length / SampleSize) | 1;
        var sample = Quantiles.Of(Enumerable.Range(0, values.Length / stride).Select(i => values[i * stride]).Where(value => value != 0));
        if (sample.Count < SmallestSample)
        {
            return [];
        }

        double tail = Math.Max(TailShare, FewestInTail / sample.Count);
        float low = Math.Min(sample[tail], 0), high = Math.Max(sample[1 - tail], 0);
        float least = low - SuspectRanges * (high - low), most = high + SuspectRanges * (high - low);
        List<int> Beyond(int start, int end)
        {
            List<int> found = [];
            ReadOnlySpan<float> part = values.AsSpan(start..end);
            bool isWithin = TensorPrimitives.MinNumber(part) >= least && TensorPrimitives.MaxNumber(part) <= most;
            for (int i = start; i < end && !isWithin; i++)
            {
                if (float.IsFinite(values[i]) && (values[i] < least || values[i] > most))
                {
                    found.Add(i);
                }
            }

            return found;
        }

        return [.. Parallelism.MapRanges(values.Length, Beyond).SelectMany(found => found)];
    }

    private static int Span(Grid grid, List<int> voxels)
    {
        Box box = Box.Enclosing([.. voxels.Select(grid.Position).Select(position => new Vector3D(position.X, position.Y, position.Z))]);
        return Math.Max(box.SizeX, Math.Max(box.SizeY, box.SizeZ));
    }

    private static IEnumerable<int> Neighbours(Grid grid, int voxel)
    {
        (int x, int y, int z) = grid.Position(voxel);
        return Enumerable.Range(0, 27).Select(offset => (X: x + offset % 3 - 1, Y: y + offset / 3 % 3 - 1, Z: z + offset / 9 - 1))
            .Where(other => grid.Contains(other.X, other.Y, other.Z)).Select(other => grid.Index(other.X, other.Y, other.Z));
    }
}
