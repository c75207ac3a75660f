using System.Globalization;
using Gyrus.Formats;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>The job scripts. Each task runs the command that a user would run for that job alone. #SBATCH lines hold no user's text.</summary>
internal static class SlurmScripts
{
    private const int GroupMinutes = 30, GroupMegabytes = 2048;

    public static string Participant(DerivativeFolder folder, Submission array)
    {
        CohortOptions options = array.Options;
        IEnumerable<string> cases = array.Jobs.Select((job, index) =>
            $"    {index}) set -- {ShellText.Line(["--participant-label", $"sub-{job.Subject}", "--job", job.Name])} ;;");
        string[] settings =
        [
            "--pipeline", folder.PipelineWord, "--n-cpus", $"{options.Cores}", .. options.Filters.SelectMany(filter => new[] { "--filter", filter }),
            .. options.Masks is null ? [] : new[] { "--masks", options.Masks }, .. options.Overwrite ? ["--overwrite"] : Array.Empty<string>(),
            .. options.PipelineArguments.Count == 0 ? [] : options.PipelineArguments.Prepend("--"),
        ];
        return string.Create(CultureInfo.InvariantCulture, $"""
            #!/bin/sh
            #SBATCH --job-name=gyrus-{folder.PipelineWord}
            #SBATCH --array=0-{array.Jobs.Count - 1}{(options.MostAtOnce is { } most ? $"%{most}" : "")}
            #SBATCH --cpus-per-task={options.Cores}
            #SBATCH {SlurmResources.MemoryOption(array.Slurm, options.MemoryMegabytes!.Value, options.Cores ?? 1)}
            #SBATCH --time={array.Slurm.Minutes}
            case "$SLURM_ARRAY_TASK_ID" in
            {string.Join('\n', cases)}
                *) exit 2 ;;
            esac
            exec {Start(folder, options, "participant")} "$@" {ShellText.Line(settings)}

            """);
    }

    public static string Group(DerivativeFolder folder, Submission array) => string.Create(CultureInfo.InvariantCulture, $"""
        #!/bin/sh
        #SBATCH --job-name=gyrus-group
        #SBATCH --cpus-per-task=1
        #SBATCH {SlurmResources.MemoryOption(array.Slurm, GroupMegabytes, cores: 1)}
        #SBATCH --time={GroupMinutes}
        exec {Start(folder, array.Options, "group")}

        """);

    private static string Start(DerivativeFolder folder, CohortOptions options, string level) =>
        ShellText.Line([.. options.Command, "bids", folder.Dataset, folder.Root, level]);
}
