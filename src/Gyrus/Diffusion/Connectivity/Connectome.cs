using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Connectivity;

/// <summary>Structural connectivity matrices from streamlines and regions, which meet in world space.</summary>
public static class Connectome
{
    private const int MostRegions = 4096, BatchLength = 8192, StreamlinesPerTask = 256;

    /// <summary>With fewer than this share of the streamlines in any region, the two are probably not in one space.</summary>
    private const double LeastVisitingShare = 0.01;

    /// <summary>Enumerates the streamlines once. Label 0 is no region.</summary>
    public static ConnectomeResult Build(
        Tractogram tractogram, Volume<int> labels, ConnectomeOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        BuildAll(tractogram, [(labels, options ?? new ConnectomeOptions())], progress, cancellation)[0];

    /// <summary>Counts for several divisions of the brain, and still enumerates the streamlines only once.</summary>
    internal static ConnectomeResult[] BuildAll(
        Tractogram tractogram, (Volume<int> Labels, ConnectomeOptions Options)[] divisions,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        progress.Report("Counting connections");
        Tally[] tallies = Array.ConvertAll(divisions, division => new Tally(division.Labels, division.Options));
        foreach (Vector3[][] batch in tractogram.Streamlines.Chunk(BatchLength))
        {
            Array.ForEach(tallies, tally => tally.Count(batch, cancellation));
        }

        return Array.ConvertAll(tallies, tally => tally.Finish());
    }

    private static Label[] ListRegions(Volume<int> labels, IReadOnlyList<Label> names)
    {
        HashSet<int> ids = [];
        for (int i = 0; i < labels.Data.Length && ids.Count <= MostRegions + 1; i++)
        {
            _ = (i == 0 || labels.Data[i] != labels.Data[i - 1]) && ids.Add(labels.Data[i]);
        }

        if (ids.All(id => id == 0))
        {
            throw new InputException("the label image holds no regions: every voxel is 0.");
        }

        IEnumerable<Label> unnamed = ids.Select(id => Label.Numbered(id, "region"));
        Label[] regions = [.. names.Concat(unnamed).Where(label => label.Id != 0).DistinctBy(label => label.Id).OrderBy(label => label.Id)];
        return regions.Length <= MostRegions
            ? regions
            : throw new InputException($"there are more than {MostRegions:N0} regions; is this a label image?");
    }

    private static void Add(Course course, ConnectomeResult result)
    {
        result.Streamlines++;
        if (course is { First: >= 0, Last: >= 0 })
        {
            result.Assigned++;
            result.Ending.Add(course.First, course.Last, course.Length, course.Fa);
        }

        for (int i = 0; i < course.Visited.Length; i++)
        {
            for (int j = i; j < course.Visited.Length; j++)
            {
                result.Passing.Add(course.Visited[i], course.Visited[j], course.Length, course.Fa);
            }
        }
    }

    private sealed class Tally
    {
        private readonly RegionLocator locator;
        private readonly Volume<float>? fa;
        private readonly ConnectomeResult result;
        private long visiting;

        public Tally(Volume<int> labels, ConnectomeOptions options)
        {
            Label[] regions = ListRegions(labels, options.Names);
            Overlap.Require(options.Fa?.Grid, labels.Grid, "the FA map");
            locator = new RegionLocator(labels, Array.ConvertAll(regions, region => region.Id), options.SearchRadius);
            fa = options.Fa?.WithoutMissing();
            result = new ConnectomeResult(regions, withFa: fa is not null);
        }

        public void Count(Vector3[][] batch, CancellationToken cancellation)
        {
            Course[] Follow(int start, int end) => Array.ConvertAll(batch[start..end], line => Course.Of(line, locator, fa));
            foreach (Course course in Parallelism.MapRanges(batch.Length, Follow, StreamlinesPerTask, cancellation).SelectMany(courses => courses))
            {
                Add(course, result);
                visiting += course.Visited.Length > 0 ? 1 : 0;
            }
        }

        public ConnectomeResult Finish()
        {
            result.Ending.Finish();
            result.Passing.Finish();
            result.Warnings = visiting > LeastVisitingShare * result.Streamlines
                ? []
                : [$"only {visiting:N0} of {result.Streamlines:N0} streamlines touch any region; are the labels registered to the scan?"];
            return result;
        }
    }
}
