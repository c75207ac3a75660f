using System.Globalization;

namespace Gyrus.Numerics;

/// <summary>Sets how many threads Gyrus uses. Results do not depend on that number.</summary>
public static class Parallelism
{
    /// <summary>The length of a range for work as light as copying, where shorter ones would not repay waking a thread.</summary>
    internal const int CopyLength = 1 << 19;

    private const int RangeLength = 1 << 15;
    private static readonly ThreadTeam DefaultTeam = new(ThreadsFromEnvironment());
    private static readonly AsyncLocal<ThreadTeam?> Chosen = new();

    /// <summary>
    /// The thread limit of the calling code and all that it starts. It defaults to the least of the processor count,
    /// <c>OMP_NUM_THREADS</c> and <c>SLURM_CPUS_PER_TASK</c>.
    /// </summary>
    public static int Threads
    {
        get => Team.Size;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            Chosen.Value = new ThreadTeam(value);
        }
    }

    private static ThreadTeam Team => Chosen.Value ?? DefaultTeam;

    /// <summary>Runs coarse items such as slices. A loop inside another uses only threads that the outer one leaves idle.</summary>
    internal static void For(int count, Action<int> body, CancellationToken cancellation = default)
    {
        if (count > 1 && Team is { Size: > 1 } team)
        {
            new ParallelLoop(team, count, body, cancellation).Run();
            return;
        }

        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            body(i);
        }
    }

    /// <summary>Runs fine items such as voxels as (start, end) ranges whose bounds do not depend on the thread count.</summary>
    internal static void ForRanges(int count, Action<int, int> body, int rangeLength = RangeLength, CancellationToken cancellation = default) =>
        For(RangeCount(count, rangeLength), i => body(i * rangeLength, (int)Math.Min(count, (i + 1L) * rangeLength)), cancellation);

    /// <summary>Computes one result for each item. Summing them in order gives the same total on any thread count.</summary>
    internal static T[] Map<T>(int count, Func<int, T> body, CancellationToken cancellation = default)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i), cancellation);
        return results;
    }

    /// <summary>Computes one result for each (start, end) range.</summary>
    internal static T[] MapRanges<T>(int count, Func<int, int, T> body, int rangeLength = RangeLength, CancellationToken cancellation = default) =>
        Map(RangeCount(count, rangeLength), i => body(i * rangeLength, (int)Math.Min(count, (i + 1L) * rangeLength)), cancellation);

    /// <summary>Computes two unlike things side by side.</summary>
    internal static (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) results = default;
        Action[] jobs = [() => results.First = first(), () => results.Second = second()];
        For(jobs.Length, i => jobs[i]());
        return results;
    }

    /// <summary>Does the work of a background thread, whose loops use only threads that the others leave idle.</summary>
    internal static void InBackground(Action work) => ParallelLoop.RunBeside(Team, work);

    /// <summary>Waits for a background thread, which may use the caller's place meanwhile. Its failure is not raised.</summary>
    internal static void WaitFor(Task background)
    {
        ThreadTeam team = Team;
        team.Leave();
        Task.WaitAny(background);
        team.Join();
    }

    private static int RangeCount(int count, int rangeLength) => (int)((count + (long)rangeLength - 1) / rangeLength);

    private static int ThreadsFromEnvironment()
    {
        int threads = Environment.ProcessorCount;
        foreach (string name in (string[])["OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"])
        {
            string? outermost = Environment.GetEnvironmentVariable(name)?.Split(',')[0];
            if (int.TryParse(outermost, CultureInfo.InvariantCulture, out int limit) && limit > 0)
            {
                threads = Math.Min(threads, limit);
            }
        }

        return threads;
    }
}
