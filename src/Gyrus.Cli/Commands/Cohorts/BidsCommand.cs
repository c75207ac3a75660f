using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Cohorts;

namespace Gyrus.Cli.Commands.Cohorts;

internal sealed class BidsCommand : GyrusCommand
{
    private const string Participant = "participant", Group = "group", Status = "status", Resubmit = "resubmit";
    private readonly Argument<string> dataset = new("bids_dir") { Description = "The top folder of a BIDS data set." };
    private readonly Argument<string> output = new("output_dir") { Description = "The folder of the derivatives; each pipeline needs its own." };

    private readonly Argument<string> level = new Argument<string>("analysis_level")
    {
        HelpName = "level",
        Description = "participant runs the pipeline; group gathers tables and the index report; status lists the jobs; "
            + "resubmit sends the failed ones to Slurm again.",
    }.AcceptOnlyFromAmong(Participant, Group, Status, Resubmit);

    private readonly JobOptions jobs = new();
    private readonly ClusterOptions cluster = new();
    private readonly Option<bool> dryRun = Declare.Flag("--dry-run", "List the jobs with their inputs, and write nothing.");

    private readonly Option<bool> skipValidator =
        new("--skip-bids-validator", "--skip_bids_validator", "--skip-bids-validation", "--skip_bids_validation")
        {
            Description = "Accepted for the launchers of BIDS Apps. No validator is run in any case.",
        };

    public BidsCommand()
        : base("bids", "Run the cortex, fetal or mouse pipeline over a BIDS data set, here or through Slurm.") =>
        Takes(dataset, output, level, jobs.PipelineArguments, jobs, dryRun, cluster, skipValidator);

    public override string Example => "gyrus bids study study/derivatives/gyrus participant --participant-label 01 02 -- --layers 6";

    public override string Writes =>
        "BIDS derivatives, with all of a pipeline's files in each session's gyrus folder, and logs/. "
        + "The group level writes index.html, and in group/ a table for each measure.";

    public override IReadOnlyList<string> Citations => ["Gorgolewski 2017"];

    public override void Execute(Invocation run)
    {
        string chosen = run.Get(level);
        RefuseStrayOptions(run, chosen);
        var cohort = new Cohort(run.Get(dataset), run.Get(output), jobs.Read(run));
        run.Warn(cohort.Warnings);
        var steps = new CohortRun(run, cohort);
        SlurmOptions? slurm = chosen == Resubmit || run.Get(cluster.Slurm) ? cluster.Read(run) : null;
        Action action = chosen switch
        {
            Group => steps.Group,
            Status => steps.Status,
            Resubmit => () => steps.Announce(cohort.Resubmit(slurm, run.Cancellation)),
            _ when run.Get(dryRun) => () => steps.List(slurm),
            _ when slurm is not null => () => steps.Submit(slurm),
            _ => steps.RunHere,
        };
        action();
    }

    /// <summary>Launchers of BIDS Apps give both levels the same options, so only those that would mislead are refused.</summary>
    private void RefuseStrayOptions(Invocation run, string chosen)
    {
        IEnumerable<Option> stray = chosen switch
        {
            Participant => run.Get(cluster.Slurm) ? [] : cluster.Options,
            Resubmit => [dryRun, .. jobs.Inputs],
            _ => [dryRun, .. cluster.Options],
        };
        string? name = stray.FirstOrDefault(run.WasGiven)?.Name
            ?? (chosen == Resubmit ? run.Get(jobs.PipelineArguments).FirstOrDefault() : null);
        if (name is not null)
        {
            throw new InputException(
                name, chosen == Participant ? "this is for a cluster, so give --slurm too." : "this is for the participant level.");
        }

        if (chosen != Participant && run.Get(jobs.PipelineArguments) is [_, ..] unused)
        {
            run.Warn($"'{string.Join(' ', unused)}' has no effect at this level.");
        }
    }
}
