namespace Gyrus.Imaging;

/// <summary>The collector lets garbage grow as large as what is in use, which on a very large grid decides whether a run fits in memory.</summary>
internal static class Scratchwork
{
    /// <summary>The number of voxels from which the temporary arrays of a step are worth giving back at once.</summary>
    private const int LargeGrid = 50_000_000;

    /// <summary>The number from which they are worth freeing, so that the next step uses the same memory.</summary>
    private const int SizeableGrid = 6_000_000;

    /// <summary>Costs a few milliseconds, since the heap is a few large arrays.</summary>
    public static void Recycle(Grid grid)
    {
        if (grid.Count >= SizeableGrid)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
        }
    }

    public static void Release(Grid grid)
    {
        if (grid.Count >= LargeGrid)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
