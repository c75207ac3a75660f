namespace Gyrus.Numerics;

/// <summary>
/// Deals out a loop's items. Each thread works forwards through a block of its own, and then takes from the ends of the others' blocks.
/// So a thread meets the same part of a volume in one loop after another, and finds it in its own cache.
/// </summary>
internal sealed class ItemShares
{
    /// <summary>Entries this far apart lie in different cache lines.</summary>
    private const int Spacing = 16;

    /// <summary>For each block, its next item in the low half and its end in the high half.</summary>
    private readonly long[] blocks;
    private readonly int count;

    public ItemShares(int items, int threads)
    {
        (count, blocks) = (threads, new long[(threads + 1) * Spacing]);
        for (int block = 0; block < threads; block++)
        {
            blocks[(block + 1) * Spacing] = (long)items * block / threads | (long)items * (block + 1) / threads << 32;
        }
    }

    public bool TryTake(int seat, out int item)
    {
        for (int offset = 0; offset < count; offset++)
        {
            ref long block = ref blocks[((seat + offset) % count + 1) * Spacing];
            for (long seen = Volatile.Read(ref block); (int)seen < seen >> 32; seen = Volatile.Read(ref block))
            {
                if (Interlocked.CompareExchange(ref block, offset == 0 ? seen + 1 : seen - (1L << 32), seen) == seen)
                {
                    item = offset == 0 ? (int)seen : (int)(seen >> 32) - 1;
                    return true;
                }
            }
        }

        item = -1;
        return false;
    }
}
