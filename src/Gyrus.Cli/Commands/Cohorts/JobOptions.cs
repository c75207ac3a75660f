using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Cohorts;

namespace Gyrus.Cli.Commands.Cohorts;

/// <summary>Which jobs of a cohort run, and with what. Options that BIDS Apps spell with underscores are taken in that form too.</summary>
internal sealed class JobOptions : IOptionSet
{
    private readonly Option<CohortPipeline> pipeline = Declare.Choice(
        "--pipeline", "What to run. A folder that holds results keeps its pipeline.", CohortPipeline.Cortex);

    private readonly Option<string[]> subjects = Words("--participant-label", "label", "The subjects, with or without sub-; by default all.");
    private readonly Option<string[]> sessions = Words("--session-label", "label", "The sessions, with or without ses-; by default all.");
    private readonly Option<string[]> filters = Words("--filter", "word", "Use only images with these entities or suffixes, such as run-1 or T1w.");
    private readonly Option<string?> job = new("--job") { Description = "Run only the job of this name, as --dry-run lists it.", HelpName = "name" };

    private readonly Option<string?> masks = new("--masks")
    {
        Description = "Brain and lesion masks, laid out as the data set is; by default those beside the images.",
        HelpName = "folder",
    };

    private readonly Option<bool> overwrite = FileOutput.OverwriteOption();
    private readonly Option<int?> cores = Declare.OptionalNumber("--n-cpus", "Cores for all jobs; with --slurm, for each, by default 2.", 1, 4096);

    private readonly Option<int?> memory = Declare.OptionalNumber(
        "--mem-mb", "MiB for all jobs, by default 80% of the machine's; with --slurm, for each, by default an estimate.", 1, 100_000_000);

    private readonly Option<int?> mostAtOnce = Declare.OptionalNumber("--max-jobs", "The most jobs that run at a time.", 1, 100_000);

    public JobOptions() =>
        Array.ForEach<Option>([subjects, sessions, cores, memory], option => option.Aliases.Add("--" + option.Name[2..].Replace('-', '_')));

    public Argument<string[]> PipelineArguments { get; } = new("pipeline_options")
    {
        Description = "After --, options of the pipeline's run command. In them {subject}, {session} and {name} stand for each job's own.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    /// <summary>The options that decide a job's inputs.</summary>
    public IEnumerable<Option> Inputs => [filters, job, masks];

    public IEnumerable<Option> Options => [pipeline, subjects, sessions, .. Inputs, overwrite, cores, memory, mostAtOnce];

    public CohortOptions Read(Invocation run) => new()
    {
        Pipeline = run.WasGiven(pipeline) ? run.Get(pipeline) : null,
        Subjects = run.Get(subjects),
        Sessions = run.Get(sessions),
        Filters = run.Get(filters),
        Job = run.Get(job),
        Masks = run.Get(masks),
        PipelineArguments = run.Get(PipelineArguments),
        Overwrite = run.Get(overwrite),
        Command = ThisProgram.Words,
        Cores = run.Get(cores),
        MemoryMegabytes = run.Get(memory),
        MostAtOnce = run.Get(mostAtOnce),
    };

    private static Option<string[]> Words(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind, AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.OneOrMore };
}
