namespace Gyrus.Numerics;

/// <summary>Starts serial work early, so that it runs beside its caller's own serial stretches.</summary>
internal static class SideJob
{
    /// <summary>The value waits for the job, and raises what it raised. With one thread, the job runs when it is first needed.</summary>
    public static Lazy<T> Start<T>(Func<T> job)
    {
        if (Parallelism.Threads == 1)
        {
            return new Lazy<T>(job);
        }

        Task<T> running = Task.Factory.StartNew(
            () =>
            {
                T result = default!;
                Parallelism.InBackground(() => result = job());
                return result;
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new Lazy<T>(() =>
        {
            Parallelism.WaitFor(running);
            return running.GetAwaiter().GetResult();
        });
    }
}
