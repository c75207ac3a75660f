using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>
/// Moves the template's boundaries the long way to the subject's, a whole voxel at a time and the surest voxels first,
/// so that the level sets have only the last voxel to settle. Where topology stops a front, it stops in a doubtful place.
/// </summary>
internal sealed class LabelFronts
{
    private const int SlabSlices = 8;

    /// <summary>The gain in log-posterior that a change needs, in each pass.</summary>
    private static readonly float[] LeastGains = [4, 2.5f, 1.2f, 0.3f, 0.3f];
    private readonly Grid grid;
    private readonly byte[] labels;
    private readonly Volume<byte> busy;
    private readonly StructureScores scores;
    private readonly TopologyRules rules;
    private readonly int[] steps;

    public LabelFronts(Volume<byte> labels, StructureScores scores, TopologyRules rules)
    {
        (grid, this.labels, this.scores, this.rules, steps) = (labels.Grid, labels.Data, scores, rules, SimplePoints.FaceSteps(labels.Grid));
        busy = new Volume<byte>(grid);
        TopologyFront.ClearEdge(busy, 1);
    }

    /// <summary>A change looks one slice up and down. So the even slabs work side by side, and then the odd ones, until all are at rest.</summary>
    public void Run(CancellationToken cancellation)
    {
        foreach (float leastGain in LeastGains)
        {
            Queue<int>[] waiting = [.. Parallelism.Map(grid.SizeZ, z => Candidates(z, leastGain), cancellation)
                .Chunk(SlabSlices).Select(slices => new Queue<int>(slices.SelectMany(slice => slice)))];
            for (int first = 0; waiting.Any(queue => queue.Count > 0); first = 1 - first)
            {
                int[] slabs = [.. Enumerable.Range(0, waiting.Length).Where(slab => slab % 2 == first)];
                List<int>[] handed = Parallelism.Map(slabs.Length, i => Advance(slabs[i], waiting[slabs[i]], leastGain), cancellation);
                foreach (int index in handed.SelectMany(voxels => voxels))
                {
                    waiting[index / grid.SliceLength / SlabSlices].Enqueue(index);
                }
            }
        }
    }

    /// <summary>Tries the voxels that are waiting now. Returns those that the fronts reached in other slabs.</summary>
    private List<int> Advance(int slab, Queue<int> queue, float leastGain)
    {
        List<int> beyond = [];
        (long start, long length) = ((long)slab * SlabSlices * grid.SliceLength, (long)SlabSlices * grid.SliceLength);
        for (int left = queue.Count; left > 0; left--)
        {
            int index = queue.Dequeue();
            if (!TryChange(index, leastGain))
            {
                busy.Data[index] = 0;
                continue;
            }

            foreach (int step in steps)
            {
                int next = index + step;
                if (busy.Data[next] == 0 && labels[next] != labels[index])
                {
                    busy.Data[next] = 1;
                    if (next >= start && next < start + length)
                    {
                        queue.Enqueue(next);
                    }
                    else
                    {
                        beyond.Add(next);
                    }
                }
            }

            // A voxel that has just changed may now gain by changing again, as from white to cortex to fluid.
            queue.Enqueue(index);
        }

        return beyond;
    }

    private List<int> Candidates(int z, float leastGain)
    {
        List<int> found = [];
        (byte[] ids, int row, int slice) = (labels, grid.SizeX, grid.SliceLength);
        for (int i = z * slice; i < (z + 1) * slice; i++)
        {
            int own = ids[i];
            if (busy.Data[i] == 0
                && (ids[i - 1] ^ own | ids[i + 1] ^ own | ids[i - row] ^ own | ids[i + row] ^ own | ids[i - slice] ^ own | ids[i + slice] ^ own) != 0
                && BestNeighbour(i, scores.At(i, (byte)own) + leastGain, float.MaxValue, out _) != 0)
            {
                busy.Data[i] = 1;
                found.Add(i);
            }
        }

        return found;
    }

    private bool TryChange(int index, float leastGain)
    {
        float floor = scores.At(index, labels[index]) + leastGain, ceiling = float.MaxValue;
        while (BestNeighbour(index, floor, ceiling, out ceiling) is not 0 and var rival)
        {
            if (rules.MayChange(index, labels[index], rival))
            {
                labels[index] = rival;
                return true;
            }
        }

        return false;
    }

    /// <summary>The neighbouring label with the highest score between two bounds, or 0.</summary>
    private byte BestNeighbour(int index, float floor, float ceiling, out float best)
    {
        (byte chosen, byte own, byte previous) = (0, labels[index], 0);
        best = floor;
        foreach (int step in steps)
        {
            byte rival = labels[index + step];
            if (rival != own && rival != previous && scores.At(index, previous = rival) is var score && score > best && score < ceiling)
            {
                (chosen, best) = (rival, score);
            }
        }

        return chosen;
    }
}
