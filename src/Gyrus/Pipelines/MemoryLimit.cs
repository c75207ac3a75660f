using System.Globalization;

namespace Gyrus.Pipelines;

/// <summary>The memory that this process may use, and what sets it.</summary>
/// <param name="Bytes">The limit.</param>
/// <param name="Source">What sets it, for a message.</param>
/// <param name="Mend">How to raise it.</param>
internal sealed record MemoryLimit(long Bytes, string Source, string Mend)
{
    /// <summary>The environment variable that replaces the limit that was found, in gibibytes.</summary>
    public const string Override = "GYRUS_MEMORY_GB";

    /// <summary>Much of a peak is garbage, which the runtime frees sooner under a limit. This share of it is needed all the same.</summary>
    public const double UsualShare = 0.55;

    /// <summary>The same for the cortex pipeline, which holds most of its peak at once.</summary>
    public const double CortexShare = 0.7;

    /// <summary>The same for work whose size depends on what no header tells, such as how much of the image a mask covers.</summary>
    public const double UncertainShare = 0.25;
    private const double Mebibyte = 1 << 20, Gibibyte = 1 << 30;

    /// <summary>The least of the machine's memory, the control group's limit, the runtime's heap limit and Slurm's allocation.</summary>
    public static MemoryLimit Current => Find(Environment.GetEnvironmentVariable, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <param name="variable">Reads the environment.</param>
    /// <param name="heap">What the runtime allows its heap. It knows of the machine, of control groups and of its own settings.</param>
    public static MemoryLimit Find(Func<string, string?> variable, long heap)
    {
        double? Number(string name) =>
            double.TryParse(variable(name), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0 ? value : null;
        if (!string.IsNullOrEmpty(variable(Override)))
        {
            return Number(Override) is { } given
                ? new MemoryLimit((long)(given * Gibibyte), Override, "raise it")
                : throw new InputException(Override, $"'{variable(Override)}' is not a positive number of gibibytes, such as 7.5.");
        }

        double? job = Mebibyte * (Number("SLURM_MEM_PER_NODE")
            ?? Number("SLURM_MEM_PER_CPU") * (Number("SLURM_CPUS_ON_NODE") ?? Number("SLURM_CPUS_PER_TASK") ?? 1));
        return job < heap ? new MemoryLimit((long)job, "the Slurm job", "ask for more with --mem")
            : (variable("DOTNET_GCHeapHardLimit") ?? variable("DOTNET_GCHeapHardLimitPercent")) is not null
                ? new MemoryLimit(heap, "DOTNET_GCHeapHardLimit", "raise it")
            : new MemoryLimit(heap, "this machine or container", "use a larger one");
    }

    /// <summary>Refuses work that cannot fit.</summary>
    /// <param name="need">A figure from <see cref="MemoryEstimate"/>.</param>
    /// <param name="leastShare">The share of it without which the work is sure to fail.</param>
    public void Require(long need, double leastShare = UsualShare)
    {
        if (leastShare * need > Bytes)
        {
            throw new InputException(
                $"this needs about {Spell(need)} of memory, but {Source} allows {Spell(Bytes)}; {Mend}, or crop the input with 'gyrus image crop'. "
                + $"To try all the same, set {Override}={Math.Ceiling(need / Gibibyte)}.");
        }
    }

    private static string Spell(long bytes) =>
        bytes < Gibibyte ? FormattableString.Invariant($"{bytes / Mebibyte:F0} MiB") : FormattableString.Invariant($"{bytes / Gibibyte:F1} GiB");
}
