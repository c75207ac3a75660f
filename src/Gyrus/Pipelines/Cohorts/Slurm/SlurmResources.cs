using System.Globalization;
using System.Text.RegularExpressions;
using Gyrus.Pipelines.Cohorts.Running;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>What a task asks of the cluster.</summary>
internal static partial class SlurmResources
{
    /// <summary>Pipelines use cores best when each has few, and small tasks start sooner.</summary>
    public const int Cores = 2;

    /// <summary>Slurm kills at the limit, so the estimate gets a margin, and room for the process that watches the pipeline.</summary>
    private const double MemoryMargin = 1.3;
    private const int WatcherMegabytes = 200, MemoryStep = 512, LeastMinutes = 30, MinutesPerGibibyte = 15, Growth = 2;

    private static readonly string[] ReservedNames =
        ["array", "chdir", "cpus-per-gpu", "cpus-per-task", "error", "mem-per-cpu", "mem-per-gpu", "output", "test-only", "time", "wait", "wrap"];

    public static int Megabytes(long peakBytes) =>
        MemoryStep * (int)Math.Ceiling((MemoryMargin * (peakBytes >> 20) + WatcherMegabytes) / MemoryStep);

    /// <summary>Time follows the number of voxels, as memory does.</summary>
    public static int Minutes(long peakBytes) => Math.Max(LeastMinutes, MinutesPerGibibyte * (int)Math.Ceiling((double)peakBytes / (1 << 30)));

    public static bool IsMemoryPerCore(string word) => MemoryPerCore().IsMatch(word);

    /// <summary>A task's memory if it is asked for by the core, as some clusters require; otherwise null.</summary>
    public static int? MegabytesByCore(SlurmOptions slurm, int cores)
    {
        if (slurm.Extra.Select(word => MemoryPerCore().Match(word)).LastOrDefault(match => match.Success) is not { } given)
        {
            return null;
        }

        double unit = given.Groups["unit"].Value.ToUpperInvariant() switch { "K" => 1.0 / 1024, "G" => 1024, "T" => 1024 * 1024, _ => 1 };
        return (int)Math.Min(int.MaxValue, cores * Math.Ceiling(unit * double.Parse(given.Groups["size"].Value, CultureInfo.InvariantCulture)));
    }

    /// <summary>The option of sbatch that asks for a task's memory. Slurm refuses --mem together with --mem-per-cpu.</summary>
    public static string MemoryOption(SlurmOptions slurm, int megabytes, int cores) => slurm.Extra.Any(IsMemoryPerCore)
        ? FormattableString.Invariant($"--mem-per-cpu={(megabytes - 1) / cores + 1}M")
        : FormattableString.Invariant($"--mem={megabytes}M");

    /// <summary>The resources for another attempt. The estimate counts again, since the image of a job that was refused may now be whole.</summary>
    public static (int Megabytes, int Minutes) After(FailureCause cause, Submission earlier, long peakBytes)
    {
        (int megabytes, int minutes) = (earlier.Options.MemoryMegabytes!.Value, earlier.Slurm.Minutes!.Value);
        return (
            cause is FailureCause.Memory or FailureCause.Input
                ? Math.Max(Megabytes(peakBytes), cause == FailureCause.Memory ? Growth * megabytes : megabytes)
                : megabytes,
            cause == FailureCause.Time ? Math.Max(Minutes(peakBytes), Growth * minutes) : minutes);
    }

    /// <summary>Reads Slurm's forms M, M:S, H:M:S, D-H, D-H:M and D-H:M:S, rounding up; null for anything else.</summary>
    public static int? ParseMinutes(string text)
    {
        Match time = Time().Match(text);
        int[] parts = [.. time.Groups["part"].Captures.Select(part => int.Parse(part.Value, CultureInfo.InvariantCulture)), 0, 0, 0];
        long days = time.Groups["days"].Success ? int.Parse(time.Groups["days"].Value, CultureInfo.InvariantCulture) : 0;
        long seconds = time.Groups["days"].Success || time.Groups["part"].Captures.Count == 3
            ? ((days * 24 + parts[0]) * 60 + parts[1]) * 60 + parts[2]
            : parts[0] * 60 + parts[1];
        return seconds > 0 ? (int)((seconds + 59) / 60) : null;
    }

    /// <summary>Refuses options of sbatch that would undo those on which status and resubmission rely.</summary>
    public static void Check(SlurmOptions slurm, int? megabytes = null)
    {
        if (megabytes is not null && slurm.Extra.Any(IsMemoryPerCore))
        {
            throw new InputException("--mem-mb and --mem-per-cpu both set a job's memory; give one.");
        }

        if (slurm.Minutes < 1)
        {
            throw new InputException("a job needs a time limit of at least one minute.");
        }

        if (slurm.Extra.FirstOrDefault(word => !word.StartsWith('-') || (IsReserved(word) && !IsMemoryPerCore(word))) is { } word)
        {
            throw new InputException($"'{word}' cannot be passed to sbatch. Write each option as one word, such as --qos=long, "
                + "and set memory, time and cores with --mem-mb, --time and --n-cpus; the array and its logs are set by Gyrus.");
        }
    }

    /// <summary>sbatch takes any start of an option's name for the whole.</summary>
    private static bool IsReserved(string word) => word.StartsWith("--", StringComparison.Ordinal)
        ? ReservedNames.Any(name => name.StartsWith(word[2..].Split('=')[0], StringComparison.Ordinal))
        : word is "-" or [_, 'a' or 'D' or 'c' or 'e' or 'o' or 't' or 'W', ..];

    [GeneratedRegex(@"\A((?<days>[0-9]{1,3})-)?(?<part>[0-9]{1,6})(:(?<part>[0-9]{1,2})){0,2}\z")]
    private static partial Regex Time();

    [GeneratedRegex(@"\A--mem-per-cpu=(?<size>[1-9][0-9]{0,8})(?<unit>[KMGTkmgt]?)[Bb]?\z")]
    private static partial Regex MemoryPerCore();
}
