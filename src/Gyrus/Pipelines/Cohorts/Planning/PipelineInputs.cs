using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>How one pipeline finds its inputs in a session.</summary>
internal abstract class PipelineInputs(string dataset, CohortOptions options)
{
    private static readonly string[] Endings = [".nii.gz", ".nii"];

    /// <summary>What a session lacks if it gives no job.</summary>
    public abstract string Need { get; }

    protected ImageFilter Filter { get; } = new(options.Filters);

    /// <summary>Whether the user's arguments hold an option, which then is not looked for in the data set.</summary>
    protected bool WasGiven(string option) => options.PipelineArguments.Any(word => word.Split('=')[0] == option);

    /// <summary>The number that the user's arguments give for an option, if they do.</summary>
    protected double? GivenNumber(string option) =>
        options.PipelineArguments.SelectMany(word => word.Split('=', 2)).SkipWhile(word => word != option).ElementAtOrDefault(1) is { } text
        && NumberText.TryParse(text, out double value) && value > 0 ? value : null;

    /// <summary>The jobs, with only the arguments that name inputs. No voxels are read.</summary>
    public abstract IEnumerable<PlannedJob> Find(BidsSession session);

    /// <summary>A warning for each image that the pipeline could have taken, but that none of the session's jobs does.</summary>
    public IEnumerable<string> LeftOut(BidsSession session, IEnumerable<PlannedJob> jobs)
    {
        BidsFile[] candidates = [.. Candidates(session)];
        return candidates.Except(jobs.SelectMany(job => job.Sources))
            .Select(image => $"{image.Path} is left out, as {ImageTypes.WhyNoScan(image, candidates) ?? WhyUnused(session, image)}.");
    }

    /// <summary>The memory that a job is expected to take, from the headers of its images.</summary>
    public abstract long PeakBytes(PlannedJob job);

    /// <summary>The images whose names the pipeline and the filter allow.</summary>
    protected abstract IEnumerable<BidsFile> Candidates(BidsSession session);

    /// <summary>Why a sound scan among them is in no job.</summary>
    protected virtual string WhyUnused(BidsSession session, BidsFile image) => "another scan is used instead";

    /// <summary>The images without those that only have a scan's name.</summary>
    protected static BidsFile[] Scans(IEnumerable<BidsFile> images)
    {
        BidsFile[] all = [.. images];
        return [.. all.Where(image => ImageTypes.WhyNoScan(image, all) is null)];
    }

    protected static ImageHeader HeaderOf(BidsFile image) => ImageFile.ReadHeader(image.RequireContent());

    protected static ImageHeader? Readable(BidsFile image)
    {
        try
        {
            return HeaderOf(image);
        }
        catch (InputException)
        {
            return null;
        }
    }

    protected IEnumerable<BidsFile> Allowed(BidsSession session, params string[] suffixes) => session.Find("anat", suffixes).Where(Filter.Allows);

    /// <summary>An image's brain mask, under any of the names that are in use for one; null if there is none.</summary>
    protected string? MaskOf(BidsFile image) => MaskOf(image, "_desc-brain", "_label-brain", "");

    protected string? MaskOf(BidsFile image, params string[] kinds)
    {
        string folder = Path.Combine(Path.GetFullPath(options.Masks ?? dataset), Path.GetRelativePath(dataset, Path.GetDirectoryName(image.Path)!));
        string stem = ImageFormats.Stem(image.Path), entities = stem[..^(image.Suffix.Length + 1)];
        return (from start in new[] { stem, entities }
                from kind in kinds
                from ending in Endings
                select Path.Combine(folder, $"{start}{kind}_mask{ending}")).FirstOrDefault(File.Exists);
    }

    protected string[] MaskArguments(BidsFile image) => WasGiven("--mask") ? [] : Option("--mask", MaskOf(image));

    protected static string[] Option(string name, string? value) => value is null ? [] : [name, value];
}
