namespace Gyrus.LevelSets;

/// <summary>
/// A priority queue of voxels that rounds their times, and so takes constant time for each (Yatziv et al. 2006).
/// A voxel whose time has passed already comes next.
/// </summary>
/// <param name="earliest">The least time that will be added, in voxel steps.</param>
internal sealed class TimeQueue(float earliest)
{
    private const float BucketsPerStep = 128;
    private readonly List<List<int>?> buckets = [];
    private readonly Stack<List<int>> emptied = [];
    private int current, taken;

    public void Add(int voxel, float time)
    {
        int place = Math.Max((int)((time - earliest) * BucketsPerStep), current);
        while (buckets.Count <= place)
        {
            buckets.Add(null);
        }

        (buckets[place] ??= emptied.TryPop(out List<int>? spare) ? spare : []).Add(voxel);
    }

    public bool TryTake(out int voxel)
    {
        for (; current < buckets.Count; (current, taken) = (current + 1, 0))
        {
            if (buckets[current] is not { } bucket)
            {
                continue;
            }

            if (taken < bucket.Count)
            {
                voxel = bucket[taken++];
                return true;
            }

            bucket.Clear();
            emptied.Push(bucket);
        }

        voxel = -1;
        return false;
    }
}
