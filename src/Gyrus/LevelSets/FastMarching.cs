using System.Runtime.CompilerServices;
using Gyrus.Imaging;

namespace Gyrus.LevelSets;

/// <summary>Solves the eikonal equation |∇T| = slowness on a grid of cubic voxels (Sethian 1996). Times are in voxel steps.</summary>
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
        int[] steps = SimplePoints.FaceSteps(time.Grid), source = new int[known.Length];
        var closed = new Volume<byte>(time.Grid);
        TopologyFront.ClearEdge(closed, 1);
        for (int i = 0; i < known.Length; i++)
        {
            source[i] = float.IsFinite(known[i]) ? i : -1;
            closed.Data[i] |= source[i] < 0 ? (byte)0 : (byte)1;
        }

        var front = new PriorityQueue<int, float>();
        for (int i = 0; i < known.Length; i++)
        {
            if (closed.Data[i] == 0 && Arrival(known, i, steps, slowness.Data[i], out _) is var arrival && arrival <= latest)
            {
                front.Enqueue(i, arrival);
            }
        }

        while (front.TryDequeue(out int index, out _))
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
                    front.Enqueue(next, arrival);
                }
            }
        }

        return source;
    }

    /// <summary>The first-order upwind solution, from the earlier neighbour's time on each axis.</summary>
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

    private static float Arrival(float[] known, int index, int[] steps, float slowness, out int upwind)
    {
        int Earlier(int step) => known[index - step] <= known[index + step] ? index - step : index + step;
        (int x, int y, int z) = (Earlier(steps[1]), Earlier(steps[3]), Earlier(steps[5]));
        upwind = known[x] <= known[y] && known[x] <= known[z] ? x : known[y] <= known[z] ? y : z;
        return Solve(known[x], known[y], known[z], slowness);
    }
}
