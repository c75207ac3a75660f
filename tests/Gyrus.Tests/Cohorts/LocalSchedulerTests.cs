using CsCheck;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class LocalSchedulerTests
{
    [Fact]
    public void JobsKeepWithinTheBudgetUnlessOneRunsAlone() =>
        Gen.Select(Gen.Long[1, 12].Array[0, 12], Gen.Int[1, 8], Gen.Int[1, 4]).ForAll(
            (sizes, cores, most) =>
            {
                List<(long Size, int Threads)> running = [];
                var options = new CohortOptions { Cores = cores, MemoryMegabytes = 10, MostAtOnce = most };
                int[] order = new LocalScheduler(options).Run([.. sizes.Select(size => size << 20)], Run, default);
                Assert.Equal(Enumerable.Range(0, sizes.Length), order);

                int Run(int index, int threads)
                {
                    lock (running)
                    {
                        running.Add((sizes[index], threads));
                        Assert.True(running.Count == 1 || (running.Sum(job => job.Size) <= 10 && running.Count <= most));
                        Assert.InRange(running.Sum(job => job.Threads), running.Count, cores);
                    }

                    Thread.Sleep(1);
                    lock (running)
                    {
                        running.Remove((sizes[index], threads));
                    }

                    return index;
                }
            },
            count: 40);

    [Fact]
    public void JobsThatFitRunTogetherAndShareAllCores()
    {
        using var together = new Barrier(3);
        int[] threads = new LocalScheduler(new CohortOptions { Cores = 8, MemoryMegabytes = 3 })
            .Run([1 << 20, 1 << 20, 1 << 20], (_, given) => together.SignalAndWait(TimeSpan.FromMinutes(1)) ? given : 0, default);
        Assert.Equal([2, 3, 3], threads);
    }
}
