using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>An open image: its header, and a stream that stands at the first voxel. Volumes are read in order.</summary>
internal sealed class ImageSource : IDisposable
{
    /// <summary>The voxel sizes, in millimetres, between those of a microscope and the length of a body.</summary>
    private const double FinestVoxel = 1e-4, CoarsestVoxel = 1e3;

    private readonly Stream stream;
    private Action? afterClosing;

    /// <param name="path">The file to name in messages.</param>
    /// <param name="header">What the stream holds.</param>
    /// <param name="stream">The voxels, volume after volume. The source owns it.</param>
    /// <param name="mostBytes">An upper bound on the bytes that the stream can yield.</param>
    public ImageSource(string path, ImageHeader header, Stream stream, long mostBytes)
    {
        if (header.DataBytes > mostBytes)
        {
            stream.Dispose();
            throw new InputException(
                path, $"the header announces {header.DataBytes:N0} bytes of voxels, more than the file holds; "
                    + "it was cut short or its header is damaged.");
        }

        string[] doubts = header.Grid.Spacing is { Smallest: >= FinestVoxel, Largest: <= CoarsestVoxel }
            ? []
            : [$"no scanner gives {header.Grid}; mend the header, for instance with 'gyrus image reorient --scale'."];
        (Path, Header, this.stream) = (path, header with { Warnings = [.. header.Warnings.Union(doubts)] }, stream);
        header.Grid.CameFrom(path);
    }

    public string Path { get; }

    public ImageHeader Header { get; }

    /// <summary>
    /// Yields each volume, scaled. Integer results are rounded, with NaN as 0, and true fractions are refused.
    /// Each channel of a colour or complex voxel becomes a volume of its own.
    /// </summary>
    public IEnumerable<Volume<T>> Volumes<T>(CancellationToken cancellation = default)
        where T : unmanaged, INumber<T>
    {
        foreach (string warning in Header.Warnings)
        {
            InputWarnings.Raise(Path, warning);
        }

        for (int frame = 0; frame < Header.Frames; frame++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (T[] channel in InputFile.Guard(Path, () => ReadFrame<T>(frame)))
            {
                yield return new Volume<T>(Header.Grid, channel);
            }
        }
    }

    /// <summary>Hands the stream over to a source that stands for the input which this one was converted from.</summary>
    public ImageSource Describing(string path, ImageHeader header, Action afterClosing) =>
        new(path, header, stream, long.MaxValue) { afterClosing = afterClosing };

    public void Dispose()
    {
        stream.Dispose();
        Interlocked.Exchange(ref afterClosing, null)?.Invoke();
    }

    private T[][] ReadFrame<T>(int frame)
        where T : unmanaged, INumber<T>
    {
        var decoder = new Decoder<T>(stream, Header, isProven: stream.CanSeek || frame > 0);
        Header.Type.Dispatch(decoder);
        if (frame == Header.Frames - 1 && !stream.CanSeek)
        {
            // A gzip checksum is tested only on reaching it; MGZ files keep some tags after their voxels.
            stream.ReadAtLeast(new byte[1 << 16], 1 << 16, throwOnEndOfStream: false);
        }

        if (decoder.Channels is float[][] { Length: 1 } channels && Overflow.Examine(channels[0], Header) is { } overflow)
        {
            InputWarnings.Raise(Path, overflow);
        }

        decoder.RequireWholeNumbers();
        return decoder.Channels;
    }

    /// <summary>A volume's size is proven by the file's length, or by an earlier volume.</summary>
    private sealed class Decoder<T>(Stream stream, ImageHeader header, bool isProven) : IVoxelTypeAction
        where T : unmanaged, INumber<T>
    {
        private const int ChunkVoxels = 1 << 15;

        /// <summary>Labels in scaled integers may be off by half a step, but steps of a half must still show.</summary>
        private readonly double slack = header.IsScaled ? Math.Clamp(0.51 * Math.Abs(header.Slope), LabelChecks.Slack, 0.25) : LabelChecks.Slack;
        private long fractions;
        private double lastFraction;

        public T[][] Channels { get; } =
            [.. Enumerable.Range(0, header.Type.Channels()).Select(_ => isProven ? Volume<T>.Uninitialised(header.Grid).Data : [])];

        public void Run<TStored>()
            where TStored : unmanaged, INumber<TStored>
        {
            for (int start = 0; start < header.Grid.Count; start = Channels[0].Length)
            {
                for (int channel = 0; !isProven && channel < Channels.Length; channel++)
                {
                    Growth.Extend(ref Channels[channel], header.Grid.Count);
                }

                Fill<TStored>(start, Channels[0].Length);
            }
        }

        /// <summary>Only between 0 and 1 does rounding a fraction give the right label, as no other lies between the two.</summary>
        public void RequireWholeNumbers()
        {
            if (fractions > 0 && Channels.Any(channel => channel.Any(label => label != T.Zero && label != T.One)))
            {
                throw new InputException(
                    FormattableString.Invariant($"labels are whole numbers, but {fractions} voxels hold fractions such as {lastFraction:G6}. ")
                    + "If these are labels, they were interpolated, and rounding would invent regions; resample the original by nearest neighbour. "
                    + "If this is a scan, two arguments may be swapped.");
            }
        }

        private void Fill<TStored>(int start, int end)
            where TStored : unmanaged, INumber<TStored>
        {
            if (typeof(TStored) == typeof(T) && !header.IsScaled && Channels.Length == 1)
            {
                stream.ReadValues(Channels[0].AsSpan(start..end), header.BigEndian);
                return;
            }

            var chunk = new TStored[Math.Min(ChunkVoxels, end - start) * Channels.Length];
            for (; start < end; start += ChunkVoxels)
            {
                int length = Math.Min(ChunkVoxels, end - start);
                stream.ReadValues(chunk.AsSpan(0, length * Channels.Length), header.BigEndian);
                for (int channel = 0; channel < Channels.Length; channel++)
                {
                    Convert<TStored>(chunk.AsSpan(channel), Channels[channel].AsSpan(start, length));
                }
            }
        }

        private void Convert<TStored>(ReadOnlySpan<TStored> stored, Span<T> values)
            where TStored : unmanaged, INumber<TStored>
        {
            // Short images skip this, as compiling it for the processor takes longer than the plain loop.
            if (typeof(T) == typeof(float) && !header.IsScaled && Channels.Length == 1 && header.DataBytes > 1 << 24)
            {
                TensorPrimitives.ConvertSaturating(stored[..values.Length], values);
                return;
            }

            (double slope, double intercept, int stride) = (header.Slope, header.Intercept, Channels.Length);
            if ((typeof(TStored), typeof(T), header.IsScaled, stride) == (typeof(uint), typeof(int), false, 1)
                && MemoryMarshal.Cast<TStored, int>(stored[..values.Length]) is var labels && !labels.ContainsAnyInRange(int.MinValue, -1))
            {
                labels.CopyTo(MemoryMarshal.Cast<T, int>(values));
                return;
            }

            for (int i = 0; i < values.Length; i++)
            {
                double value = double.CreateTruncating(stored[i * stride]) * slope + intercept;
                values[i] = typeof(T) == typeof(float) || typeof(T) == typeof(double) ? T.CreateSaturating(value) : Rounded(value);
            }
        }

        /// <summary>Clamping would merge labels, so a value that does not fit is refused.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Rounded(double value)
        {
            if (Math.Abs(value - Math.Round(value)) > slack)
            {
                fractions++;
                lastFraction = value;
            }

            T whole = T.CreateSaturating(Math.Round(value));
            return Math.Abs(double.CreateTruncating(whole) - value) > 1
                ? throw new InputException($"the image holds the value {value:G10}, which is too large for a label.")
                : whole;
        }
    }
}
