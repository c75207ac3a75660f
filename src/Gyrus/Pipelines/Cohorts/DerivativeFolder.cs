using System.Text.Json;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts;

/// <summary>The output folder of a cohort: a BIDS derivative data set that holds the results of one pipeline.</summary>
internal sealed class DerivativeFolder
{
    /// <summary>The folder, beside anat and dwi, that a pipeline writes into under its own names.</summary>
    private const string Native = "gyrus";
    private static readonly string[] Ignored = ["/index.html", "/group", "/logs", $"/sub-*/**/{Native}", "*.surf.gii", "*.shape.gii"];

    public DerivativeFolder(string path, string dataset, CohortPipeline? wanted)
    {
        Root = path.Length > 0 && !File.Exists(path)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new InputException($"'{path}'", "the results need a folder.");
        Dataset = !RealPath.Comparer.Equals(RealPath.Of(Root), RealPath.Of(dataset))
            ? dataset
            : throw new InputException(path, "results cannot go into the data set itself; try derivatives/gyrus in it.");
        CohortPipeline? held = File.Exists(DescriptionPath) ? ReadPipeline() : null;
        Pipeline = wanted ?? held ?? CohortPipeline.Cortex;
        if (held is { } other && other != Pipeline)
        {
            throw new InputException(path, $"this holds results of the {Word(other)} pipeline; give each pipeline a folder of its own.");
        }
    }

    public string Root { get; }

    public string Dataset { get; }

    public CohortPipeline Pipeline { get; }

    /// <summary>The pipeline's name on the command line.</summary>
    public string PipelineWord => Word(Pipeline);

    public bool Exists => File.Exists(DescriptionPath);

    public string Logs => Path.Combine(Root, "logs");

    private string DescriptionPath => Path.Combine(Root, DatasetDescription.FileName);

    public string SessionFolder(string subject, string? session) => Path.Combine(Root, $"sub-{subject}", session is null ? "" : $"ses-{session}");

    public string Results(string subject, string? session) => Path.Combine(SessionFolder(subject, session), Native);

    /// <summary>The path of what a job's pipeline writes under a suffix.</summary>
    public string Result(JobRecord job, string suffix) => Path.Combine(Results(job.Subject, job.Session), $"{job.Name}_{suffix}");

    /// <summary>The pipeline's own record of a job.</summary>
    public RunRecord? ReadRun(JobRecord job) => RunRecord.TryRead(Result(job, $"{PipelineWord}-run.run.json"));

    public string LogOf(string job) => Path.Combine(Logs, job + ".log");

    /// <summary>Writes the files that describe the data set, where they are absent.</summary>
    public void Create() =>
        DatasetDescription.EnsureDerivative(Root, Dataset, $"Results of the Gyrus {PipelineWord} pipeline", Maker(Pipeline), Ignored);

    private static string Word(CohortPipeline pipeline) => pipeline.ToString().ToLowerInvariant();

    private static string Maker(CohortPipeline pipeline) => $"gyrus {Word(pipeline)} run";

    private CohortPipeline ReadPipeline()
    {
        JsonElement root = JsonFile.Read(DescriptionPath);
        string makers = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("GeneratedBy", out JsonElement list) ? list.GetRawText() : "";
        return Enum.GetValues<CohortPipeline>().Where(each => makers.Contains(Maker(each), StringComparison.Ordinal)).ToArray() is [var made, ..]
            ? made
            : throw new InputException(Root, "this is a BIDS data set that 'gyrus bids' did not make; choose a new folder for the results.");
    }
}
