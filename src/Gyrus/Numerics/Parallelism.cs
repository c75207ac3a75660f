using System.Globalization;
using System.Runtime.ExceptionServices;

namespace Gyrus.Numerics;

/// <summary>Sets how many threads Gyrus uses. Results do not depend on that number.</summary>
public static class Parallelism
{
    /// <summary>The length of a range for work as light as copying, where shorter ones would not repay waking a thread.</summary>
    internal const int CopyLength = 1 << 19;

    private const int RangeLength = 1 << 15;
    private static readonly int DefaultThreads = ThreadsFromEnvironment();
    private static readonly AsyncLocal<int> Chosen = new();

    [ThreadStatic]
    private static bool insideLoop;

    /// <summary>
    /// The thread limit of the calling code and all that it starts. It defaults to the least of the processor count,
    /// <c>OMP_NUM_THREADS</c> and <c>SLURM_CPUS_PER_TASK</c>.
    /// </summary>
    public static int Threads
    {
        get => Chosen.Value > 0 ? Chosen.Value : DefaultThreads;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            Chosen.Value = value;
        }
    }

    /// <summary>Runs coarse items such as slices. A loop inside another runs on its caller's thread.</summary>
    internal static void For(int count, Action<int> body, CancellationToken cancellation = default)
    {
        int workers = insideLoop ? 1 : Math.Min(Threads, count);
        if (workers <= 1)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        int next = -1;
        ExceptionDispatchInfo? failure = null;
        Parallel.For(0, workers, _ =>
        {
            insideLoop = true;
            try
            {
                for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(i);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
            finally
            {
                insideLoop = false;
            }
        });
        failure?.Throw();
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

    /// <summary>Runs a few large jobs side by side. Unlike in <see cref="Map"/>, each may run loops on its share of the threads.</summary>
    internal static T[] Share<T>(int count, Func<int, T> job, CancellationToken cancellation = default)
    {
        int each = insideLoop ? 1 : Math.Max(Threads / count, 1);
        return Map(
            count,
            i =>
            {
                (bool wasInside, int before) = (insideLoop, Chosen.Value);
                (insideLoop, Chosen.Value) = (false, each);
                try
                {
                    return job(i);
                }
                finally
                {
                    (insideLoop, Chosen.Value) = (wasInside, before);
                }
            },
            cancellation);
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
