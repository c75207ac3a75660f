using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Slurm;

namespace Gyrus.Cli.Commands.Cohorts;

internal sealed class ClusterOptions : IOptionSet
{
    private readonly Option<string?> partition = new("--partition") { Description = "Slurm's partition.", HelpName = "name" };
    private readonly Option<string?> account = new("--account") { Description = "Slurm's account.", HelpName = "name" };

    private readonly Option<string?> time = new("--time")
    {
        Description = "Each job's time limit as Slurm writes it, such as 90 or 1:30:00; by default from the size of the scans.",
        HelpName = "limit",
    };

    private readonly Option<string[]> extra = new("--sbatch-option")
    {
        Description = "A further option of sbatch, as in --sbatch-option=--qos=long; repeat for each.",
        HelpName = "option",
    };

    public Option<bool> Slurm { get; } = Declare.Flag("--slurm", "Submit the jobs as a Slurm array, and the group level as a job that follows it.");

    public IEnumerable<Option> Options => [Slurm, partition, account, time, extra];

    public SlurmOptions Read(Invocation run) => new()
    {
        Partition = run.Get(partition),
        Account = run.Get(account),
        Extra = run.Get(extra),
        Minutes = run.Get(time) is not { } text ? null
            : SlurmResources.ParseMinutes(text)
                ?? throw new InputException(time.Name, $"'{text}' is no time limit; write minutes, H:M:S or D-H:M:S."),
    };
}
