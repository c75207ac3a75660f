using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>
/// Deflates blocks on all threads. Each block ends in a sync flush, so together they form one gzip member:
/// browsers and some viewers stop after the first member of a file.
/// </summary>
internal sealed class ParallelGzipStream : Stream
{
    private const int BlockBytes = 1 << 19;
    private const int BlocksInBatch = 16;

    /// <summary>Level 2 is three times faster than the usual 6, and a few per cent larger on images.</summary>
    private static readonly ZLibCompressionOptions Options = new() { CompressionLevel = 2 };
    private readonly Stream target;
    private readonly Crc32 checksum = new();
    private readonly byte[] batch = ArrayPool<byte>.Shared.Rent(BlockBytes * BlocksInBatch);
    private int filled;
    private long total;

    public ParallelGzipStream(Stream target)
    {
        this.target = target;
        target.Write(Header);
    }

    /// <summary>How every such file starts.</summary>
    public static ReadOnlySpan<byte> Header => [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

    /// <summary>What comes before the last eight bytes of every such file: a sync flush and an empty block. Other programs end otherwise.</summary>
    public static ReadOnlySpan<byte> LastBlocks => [0, 0, 0xff, 0xff, 3, 0];

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => total + filled; set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int taken = Math.Min(buffer.Length, BlockBytes * BlocksInBatch - filled);
            buffer[..taken].CopyTo(batch.AsSpan(filled));
            buffer = buffer[taken..];
            filled += taken;
            if (filled == BlockBytes * BlocksInBatch)
            {
                CompressBatch();
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <summary>Writes the last block and the trailer. The stream cannot be used afterwards.</summary>
    public void Finish()
    {
        CompressBatch();
        ArrayPool<byte>.Shared.Return(batch);
        Span<byte> ending = [3, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(ending[2..], checksum.GetCurrentHashAsUInt32());
        BinaryPrimitives.WriteUInt32LittleEndian(ending[6..], (uint)total);
        target.Write(ending);
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private void CompressBatch()
    {
        foreach (ArraySegment<byte> block in Parallelism.MapRanges(filled, Deflate, BlockBytes))
        {
            target.Write(block);
            ArrayPool<byte>.Shared.Return(block.Array!);
        }

        checksum.Append(batch.AsSpan(0, filled));
        total += filled;
        filled = 0;
    }

    private ArraySegment<byte> Deflate(int start, int end)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(2 * BlockBytes);
        using var output = new MemoryStream(buffer);
        using var deflate = new DeflateStream(output, Options, leaveOpen: true);
        deflate.Write(batch, start, end - start);
        deflate.Flush();
        return new ArraySegment<byte>(buffer, 0, (int)output.Position);
    }
}
