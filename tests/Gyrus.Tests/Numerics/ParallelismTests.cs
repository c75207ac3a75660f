using System.Collections.Concurrent;
using Gyrus.Numerics;

namespace Gyrus.Tests.Numerics;

public sealed class ParallelismTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void RangesAreTheSameOnAnyThreadCount(int threads)
    {
        Parallelism.Threads = threads;
        Assert.Equal([(0, 4), (4, 8), (8, 10)], Parallelism.MapRanges(10, (start, end) => (start, end), rangeLength: 4));
        Assert.Empty(Parallelism.MapRanges(0, (start, end) => end - start));
        int[] visits = new int[100_001];
        Parallelism.ForRanges(visits.Length, (start, end) => Parallelism.For(end - start, i => visits[start + i]++));
        Assert.False(visits.AsSpan().ContainsAnyExcept(1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void ErrorsAndCancellationArriveUnwrapped(int threads)
    {
        Parallelism.Threads = threads;
        Assert.Throws<InputException>(() => Parallelism.Map(100, i => i == 37 ? throw new InputException("bad") : i));
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Parallelism.For(1000, _ => stop.Cancel(), stop.Token));
    }

    [Fact]
    public void AnInnerLoopBorrowsTheThreadThatItsOuterLoopLeftIdle()
    {
        Parallelism.Threads = 2;
        var threads = new ConcurrentDictionary<int, bool>();
        Parallelism.For(2, outer => Parallelism.For(outer == 0 ? 60_000 : 0, _ =>
        {
            threads[Environment.CurrentManagedThreadId] = true;
            if (threads.Count < 2)
            {
                Thread.Sleep(1);
            }
        }));
        Assert.InRange(threads.Count, 2, int.MaxValue);
    }

    [Fact]
    public void NestedLoopsVisitEachItemOnceAndStayWithinTheLimitOfOuterItems()
    {
        Parallelism.Threads = 3;
        int[] visits = new int[40 * 30 * 20];
        int running = 0;
        int[] together = Parallelism.Map(40, outer =>
        {
            int now = Interlocked.Increment(ref running);
            Parallelism.For(30, middle => Parallelism.For(20, inner => Interlocked.Increment(ref visits[(outer * 30 + middle) * 20 + inner])));
            Interlocked.Decrement(ref running);
            return now;
        });
        Assert.False(visits.AsSpan().ContainsAnyExcept(1));
        Assert.InRange(together.Max(), 1, 3);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(30_000)]
    public void SortingByBitsEqualsSortingByValue(int count)
    {
        var random = new Random(count);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => (random.NextSingle() - 0.5f) * MathF.Pow(10, random.Next(-44, 39)))];
        float[] expected = [.. values.Order()];
        RadixSort.Sort(values);
        Assert.True(expected.Zip(values).All(pair => pair.First == pair.Second));
    }

    [Fact]
    public void QuantilesInterpolateAndLeaveOutMissingValues()
    {
        Assert.Equal(2.5, Quantiles.Of([4, float.NaN, 1, 3, 2]).Median);
        Assert.Equal(3, Quantiles.Sample([1, 2, 3, 9], [0, 1, 1, 0])[1]);
        Assert.Equal(float.NaN, Quantiles.Of([]).Median);
    }
}
