using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Regridding between grids whose axes are parallel, in any order: where a voxel comes from is then looked up axis by axis.</summary>
internal sealed class AlignedAxes
{
    /// <summary>How far, in voxels of the source, an axis may stray from parallel over the whole grid.</summary>
    private const double Tolerance = 1e-3;
    private readonly Grid target;
    private readonly Tap[][] taps;

    private AlignedAxes(Grid target, Tap[][] taps) => (this.target, this.taps) = (target, taps);

    /// <summary>Null if the grids are oblique to each other.</summary>
    public static AlignedAxes? Between(Grid source, Grid target)
    {
        Affine toSource = source.WorldToVoxel * target.VoxelToWorld;
        var taps = new Tap[3][];
        for (int along = 0; along < 3; along++)
        {
            int[] moving = [.. Enumerable.Range(0, 3).Where(axis => Math.Abs(toSource[along, axis]) * target.Size(axis) > Tolerance)];
            if (moving is not [var axis] || taps[axis] is not null)
            {
                return null;
            }

            (double start, double step, int size, int stride) = (toSource[along, 3], toSource[along, axis], source.Size(along), source.Stride(along));
            taps[axis] = [.. Enumerable.Range(0, target.Size(axis)).Select(i => Tap.At(start + step * i, size, stride))];
        }

        return new AlignedAxes(target, taps);
    }

    public Volume<T> Nearest<T>(Volume<T> volume, T outside)
        where T : unmanaged
    {
        var result = Volume<T>.Uninitialised(target);
        int[] across = [.. taps[0].Where(tap => tap.IsInside).Select(tap => tap.Nearest)];
        int first = Math.Max(Array.FindIndex(taps[0], tap => tap.IsInside), 0);
        bool isRun = across.Length > 0 && across.Index().All(tap => tap.Item == across[0] + tap.Index);
        Parallelism.For(target.SizeZ, z =>
        {
            result.Slice(z).Fill(outside);
            for (int y = 0; y < target.SizeY && taps[2][z].IsInside; y++)
            {
                Span<T> row = result.Row(y, z).Slice(first, taps[1][y].IsInside ? across.Length : 0);
                ReadOnlySpan<T> source = volume.Data.AsSpan(taps[1][y].Nearest + taps[2][z].Nearest);
                if (isRun)
                {
                    source.Slice(across[0], row.Length).CopyTo(row);
                    continue;
                }

                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = source[across[x]];
                }
            }
        });
        return result;
    }

    /// <summary>Without a value for <paramref name="outside"/> the edge voxels are extended.</summary>
    public Volume<float> Linear(Volume<float> volume, float? outside)
    {
        var result = Volume<float>.Uninitialised(target);
        Parallelism.For(target.SizeZ, z =>
        {
            for (int y = 0; y < target.SizeY; y++)
            {
                if (outside is { } fill && !(taps[1][y].IsInside && taps[2][z].IsInside))
                {
                    result.Row(y, z).Fill(fill);
                }
                else
                {
                    Blend(volume.Data, taps[0], taps[1][y], taps[2][z], outside, result.Row(y, z));
                }
            }
        });
        return result;
    }

    private static void Blend(float[] data, Tap[] across, Tap y, Tap z, float? outside, Span<float> row)
    {
        (int a, int b, int c, int d) = (y.Below + z.Below, y.Above + z.Below, y.Below + z.Above, y.Above + z.Above);
        (bool extend, float fill) = (outside is null, outside ?? 0);
        for (int i = 0; i < row.Length; i++)
        {
            ref readonly Tap x = ref across[i];
            row[i] = extend || x.IsInside
                ? z.Mix(y.Mix(x.Read(data, a), x.Read(data, b)), y.Mix(x.Read(data, c), x.Read(data, d)))
                : fill;
        }
    }

    /// <summary>A position along one axis of the source, as offsets into its voxels.</summary>
    private readonly record struct Tap(int Nearest, int Below, int Above, float Fraction, bool IsInside)
    {
        /// <summary>Lets a position halfway between two voxels take the same one whatever its rounding error.</summary>
        private const double Nudge = 1e-4;

        public static Tap At(double position, int size, int stride)
        {
            double held = Math.Clamp(position, 0, size - 1);
            int below = Math.Min((int)held, Math.Max(size - 2, 0));
            return new Tap(
                (int)(held + 0.5 + Nudge) * stride, below * stride, Math.Min(below + 1, size - 1) * stride, (float)(held - below),
                position + Nudge >= -0.5 && position + Nudge < size - 0.5);
        }

        public float Mix(float below, float above) => below + (above - below) * Fraction;

        public float Read(float[] data, int row) => Mix(data[row + Below], data[row + Above]);
    }
}
