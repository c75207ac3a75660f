using System.Numerics;
using System.Runtime.InteropServices;

namespace Gyrus.Formats.Nrrd;

/// <summary>
/// Separates volumes that a file interleaves, as when its list of gradients is the fastest axis. A slab is all that shares one index
/// of the slowest axis of space; within it the file's order is <c>inner</c> voxels, then the volumes, then <c>outer</c> voxels.
/// </summary>
internal sealed class NrrdInterleaving : IVoxelTypeAction
{
    private readonly int inner, volumes, outer, slabs, groups;
    private readonly VoxelType type;
    private byte[] mixed = [], sorted = [];

    private NrrdInterleaving(NrrdAxes axes, int[] early, VoxelType type)
    {
        double Product(IEnumerable<int> some) => some.Aggregate(1.0, (product, axis) => product * axes.Sizes[axis]);
        int slowest = axes.Spatial[^1];
        if (axes.Spatial.Any(axis => axis > early[0] && axis < early[^1]) || Product(Enumerable.Range(0, slowest)) * type.Bytes() > Array.MaxLength)
        {
            throw new InputException(
                "this order of axes cannot be read, or a slice of all its volumes passes 2 GB; put the axes of space first ('unu permute').");
        }

        this.type = type;
        (inner, volumes) = ((int)Product(Enumerable.Range(0, early[0])), (int)Product(early));
        outer = (int)Product(Enumerable.Range(0, slowest).Where(axis => axis > early[^1]));
        (slabs, groups) = ((int)axes.Sizes[slowest], axes.Frames / volumes);
    }

    /// <summary>The stored bytes, rearranged where needed so that volume follows volume.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Separate(IEnumerable<ReadOnlyMemory<byte>> stored, NrrdAxes axes, VoxelType type) =>
        Array.FindAll(axes.Others, axis => axis < axes.Spatial[^1]) is { Length: > 0 } early
            ? new NrrdInterleaving(axes, early, type).Separate(stored)
            : stored;

    public void Run<T>()
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<T> source = MemoryMarshal.Cast<byte, T>(mixed);
        Span<T> target = MemoryMarshal.Cast<byte, T>(sorted.AsSpan());
        for (int run = 0, from = 0; run < outer; run++)
        {
            for (int volume = 0; volume < volumes; volume++)
            {
                for (int to = (volume * outer + run) * inner, end = to + inner; to < end; to++)
                {
                    target[to] = source[from++];
                }
            }
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> Separate(IEnumerable<ReadOnlyMemory<byte>> stored)
    {
        using var stream = new ChunkStream(stored);
        int pieceBytes = inner * outer * type.Bytes();
        for (int group = 0; group < groups; group++)
        {
            // Memory grows only as data arrives, so a header that claims too much costs little.
            List<byte[]> read = [];
            while (read.Count < slabs)
            {
                if (mixed.Length == 0)
                {
                    mixed = Growth.ReadBytes(stream, pieceBytes * volumes);
                }
                else
                {
                    stream.ReadExactly(mixed);
                }

                read.Add(sorted = GC.AllocateUninitializedArray<byte>(mixed.Length));
                type.Dispatch(this);
            }

            foreach (int volume in Enumerable.Range(0, volumes))
            {
                foreach (byte[] slab in read)
                {
                    yield return slab.AsMemory(volume * pieceBytes, pieceBytes);
                }
            }
        }

        // Asking for more makes the decoder test its checksum.
        stream.ReadByte();
    }
}
