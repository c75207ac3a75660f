using Gyrus.Numerics;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>Starts jobs in their order while cores and memory last. A job that is larger than the whole budget runs alone.</summary>
internal sealed class LocalScheduler(CohortOptions options)
{
    /// <summary>The rest is left to the system and to the user's other programs.</summary>
    private const double UsableShare = 0.8;
    private readonly int cores = options.Cores ?? Parallelism.Threads;

    public long BudgetBytes { get; } =
        options.MemoryMegabytes is { } megabytes ? (long)megabytes << 20 : (long)(UsableShare * MemoryLimit.Current.Bytes);

    /// <summary>Returns only when no job runs any more.</summary>
    /// <param name="peakBytes">The memory that each job takes.</param>
    /// <param name="run">Runs the job with an index on a number of threads.</param>
    /// <param name="cancellation">Keeps further jobs from starting.</param>
    public T[] Run<T>(long[] peakBytes, Func<int, int, T> run, CancellationToken cancellation)
    {
        List<Task<T>> started = [];
        List<(Task Task, long Bytes, int Threads)> running = [];
        while (running.Count > 0 || (started.Count < peakBytes.Length && !cancellation.IsCancellationRequested))
        {
            int freeCores = cores - running.Sum(job => job.Threads);
            int fitting = Fitting(peakBytes.AsSpan(started.Count), running.Count, freeCores, BudgetBytes - running.Sum(job => job.Bytes));
            if (fitting > 0 && !cancellation.IsCancellationRequested)
            {
                (int index, int threads) = (started.Count, freeCores / fitting);
                started.Add(Task.Factory.StartNew(() => run(index, threads), default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
                running.Add((started[^1], peakBytes[index], threads));
            }
            else if (running.Count > 0)
            {
                running.RemoveAt(Task.WaitAny([.. running.Select(job => job.Task)], CancellationToken.None));
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return [.. started.Select(task => task.GetAwaiter().GetResult())];
    }

    /// <summary>How many of the waiting jobs could start now.</summary>
    private int Fitting(ReadOnlySpan<long> waiting, int running, int freeCores, long freeBytes)
    {
        int most = Math.Min(waiting.Length, Math.Min(freeCores, (options.MostAtOnce ?? cores) - running)), count = 0;
        while (count < most && ((freeBytes -= waiting[count]) >= 0 || count + running == 0))
        {
            count++;
        }

        return count;
    }
}
