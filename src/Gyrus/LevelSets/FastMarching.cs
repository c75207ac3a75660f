using System.Runtime.CompilerServices;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.LevelSets;

/// <summary>
/// Solves the eikonal equation |∇T| = slowness on a grid of cubic voxels (Sethian 1996), in the rounded order of a <see cref="TimeQueue"/>.
/// Times are in voxel steps.
/// </summary>
internal static class FastMarching
{
    /// <summary>Marches from the voxels whose time is finite, and fills in the others in place. The grid's edge is not entered.</summary>
    /// <param name="time">Start times, and infinity elsewhere.</param>
    /// <param name="slowness">The time to cross each voxel.</param>
    /// <param name="latest">The time at which the front stops; voxels beyond it stay infinite.</param>
    /// <returns>For each voxel reached, the index of the start voxel that the front came from; otherwise -1.</returns>
    /// <remarks>One call is one long loop, which would never leave slower, precompiled code.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Run(Volume<float> time, Volume<float> slowness, float latest)
    {
        float[] known = time.Data;
        int[] steps = SimplePoints.FaceSteps(time.Grid), source = Volume<int>.Uninitialised(time.Grid).Data;
        var closed = new Volume<byte>(time.Grid);
        TopologyFront.ClearEdge(closed, 1);
        TimeQueue front = Start(known, slowness.Data, steps, source, closed.Data, latest);
        while (front.TryTake(out int index))
        {
            if (closed.Data[index] != 0)
            {
                continue;
            }

            known[index] = Arrival(known, index, steps, slowness.Data[index], out int upwind);
            (source[index], closed.Data[index]) = (source[upwind], 1);
            foreach (int step in steps)
            {
                int next = index + step;
                if (closed.Data[next] == 0 && Arrival(known, next, steps, slowness.Data[next], out _) is var arrival && arrival <= latest)
                {
                    front.Add(next, arrival);
                }
            }
        }

        return source;
    }

    /// <summary>The first-order upwind solution, from the earlier neighbour's time on each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Solve(float a, float b, float c, float slowness)
    {
        float low = float.MinNative(a, float.MinNative(b, c)), high = float.MaxNative(a, float.MaxNative(b, c));
        float middle = float.MaxNative(float.MinNative(a, b), float.MinNative(float.MaxNative(a, b), c)) - low;
        if (!(middle < slowness))
        {
            return low + slowness;
        }

        high -= low;
        float rise = (middle + MathF.Sqrt(2 * slowness * slowness - middle * middle)) / 2;
        float sum = middle + high;
        return low + (rise <= high ? rise : (sum + MathF.Sqrt(sum * sum - 3 * (middle * middle + high * high - slowness * slowness))) / 3);
    }

    /// <summary>Closes the start voxels and those that cannot be crossed, and queues the neighbours of the first.</summary>
    private static TimeQueue Start(float[] known, float[] slowness, int[] steps, int[] source, byte[] closed, float latest)
    {
        List<(int Voxel, float Time)>[] neighbours = Parallelism.MapRanges(known.Length, (start, end) =>
        {
            List<(int, float)> found = [];
            for (int i = start; i < end; i++)
            {
                source[i] = float.IsFinite(known[i]) ? i : -1;
                closed[i] |= source[i] < 0 && float.IsFinite(slowness[i]) ? (byte)0 : (byte)1;
                if (closed[i] == 0 && Touches(known, i, steps) && Arrival(known, i, steps, slowness[i], out _) is var arrival && arrival <= latest)
                {
                    found.Add((i, arrival));
                }
            }

            return found;
        });

        var front = new TimeQueue(neighbours.SelectMany(range => range).DefaultIfEmpty().Min(neighbour => neighbour.Time));
        foreach ((int voxel, float arrival) in neighbours.SelectMany(range => range))
        {
            front.Add(voxel, arrival);
        }

        return front;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Touches(float[] known, int index, int[] steps)
    {
        float Earlier(int step) => float.MinNative(known[index - step], known[index + step]);
        return float.MinNative(Earlier(steps[1]), float.MinNative(Earlier(steps[3]), Earlier(steps[5]))) < float.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Arrival(float[] known, int index, int[] steps, float slowness, out int upwind)
    {
        int Earlier(int step) => known[index - step] <= known[index + step] ? index - step : index + step;
        (int x, int y, int z) = (Earlier(steps[1]), Earlier(steps[3]), Earlier(steps[5]));
        upwind = known[x] <= known[y] && known[x] <= known[z] ? x : known[y] <= known[z] ? y : z;
        return Solve(known[x], known[y], known[z], slowness);
    }
}
