namespace Gyrus.Numerics;

/// <summary>Order statistics of the finite values of an array.</summary>
internal sealed class Quantiles
{
    private const int LargestSample = 200_000;
    private readonly float[] sorted;

    private Quantiles(List<float> values)
    {
        sorted = [.. values];
        RadixSort.Sort(sorted);
    }

    public int Count => sorted.Length;

    public float Median => this[0.5];

    /// <summary>The value below which a share (0 to 1) of the values lies; NaN if there are none.</summary>
    public float this[double share]
    {
        get
        {
            if (sorted.Length == 0)
            {
                return float.NaN;
            }

            double position = Math.Clamp(share, 0, 1) * (sorted.Length - 1);
            int below = (int)position;
            return float.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], (float)(position - below));
        }
    }

    /// <summary>Exact quantiles.</summary>
    public static Quantiles Of(IEnumerable<float> values) => new([.. values.Where(float.IsFinite)]);

    /// <summary>Quantiles of an evenly spread sample of the values under a mask; exact for small arrays.</summary>
    public static Quantiles Sample(ReadOnlySpan<float> values, ReadOnlySpan<byte> mask = default)
    {
        int candidates = mask.IsEmpty ? values.Length : mask.Length - mask.Count((byte)0);
        int stride = (candidates / LargestSample) | 1;
        var sample = new List<float>();
        for (int i = 0; i < values.Length; i += stride)
        {
            if ((mask.IsEmpty || mask[i] != 0) && float.IsFinite(values[i]))
            {
                sample.Add(values[i]);
            }
        }

        return new Quantiles(sample);
    }
}
