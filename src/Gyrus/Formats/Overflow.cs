using System.Numerics.Tensors;

namespace Gyrus.Formats;

/// <summary>Finds signal that was too strong for the integers in which it was stored.</summary>
internal static class Overflow
{
    /// <summary>Signed data crosses zero between neighbours at least a quarter as often as it jumps between the ends of its range.</summary>
    private const int JumpsPerCrossing = 4;

    /// <summary>The share of an unsigned range, at each end, between which a jump is a wrap.</summary>
    private const float EndShare = 0.1f;

    /// <summary>A phase wraps too, but has more than this share of its values at the top of its range.</summary>
    private const double MostTopShare = 0.05;

    /// <summary>The least share of the voxels at the top of the range that must lie beside a wrap.</summary>
    private const double LeastWrapShare = 0.08;

    /// <summary>The share of the voxels with signal that may sit at the largest value by chance.</summary>
    private const double MostClippedShare = 0.002;

    private const int FewestVoxels = 20;

    /// <summary>Mends a scaled volume in place where that is certain, and returns a warning; null if nothing overflowed.</summary>
    public static string? Examine(Span<float> values, ImageHeader header)
    {
        if (header.Type is not (VoxelType.Int16 or VoxelType.UInt16 or VoxelType.UInt8) || header.Intercept != 0 || header.Slope <= 0)
        {
            return null;
        }

        float slope = (float)header.Slope, highest = TensorPrimitives.Max<float>(values) / slope;
        float top = header.Type switch { VoxelType.Int16 => short.MaxValue, VoxelType.UInt16 => ushort.MaxValue, _ => byte.MaxValue };
        if (header.Type == VoxelType.Int16 && highest - TensorPrimitives.Min<float>(values) / slope > top && WrapsSign(values, slope))
        {
            foreach (ref float value in values)
            {
                value += value < 0 ? (ushort.MaxValue + 1) * slope : 0;
            }

            return "its brightest voxels overflowed their signed 16-bit storage and turned negative, so it is read as unsigned; "
                + "save it as uint16 or as floats.";
        }

        if (highest < (1 - EndShare) * top || header.IsScaled)
        {
            return null;
        }

        return header.Type != VoxelType.Int16 && WrapsToZero(values, top)
            ? $"its brightest voxels seem to have overflowed past {top} and started again from 0; convert the original to floats."
            : header.Type != VoxelType.UInt8 && IsClipped(values, top)
            ? $"many voxels hold {top}, the most that their storage can, so the signal overflowed and was clipped; convert the original to floats."
            : null;
    }

    /// <summary>The two lowest values are in use as marks for missing voxels, so they are no evidence.</summary>
    private static bool WrapsSign(ReadOnlySpan<float> values, float slope)
    {
        long jumps = 0, crossings = 0;
        for (int i = 1; i < values.Length; i++)
        {
            float low = Math.Min(values[i - 1], values[i]) / slope, high = Math.Max(values[i - 1], values[i]) / slope;
            if (low is < 0 and > -short.MaxValue + 0.5f && high > 0)
            {
                jumps += high - low > short.MaxValue ? 1 : 0;
                crossings += high - low < short.MaxValue / 4 ? 1 : 0;
            }
        }

        return jumps > JumpsPerCrossing * crossings + 1;
    }

    /// <summary>A wrap follows a rise, which tells it from the border of a flat label.</summary>
    private static bool WrapsToZero(ReadOnlySpan<float> values, float top)
    {
        long bright = 0, wraps = 0;
        for (int i = 2; i < values.Length - 1; i++)
        {
            if (values[i] > (1 - EndShare) * top)
            {
                bright++;
                bool rises = values[i] > values[i - 1] && values[i - 1] > values[i - 2] && values[i - 2] > top / 2;
                wraps += rises && values[i + 1] > 0 && values[i + 1] < EndShare * top ? 1 : 0;
            }
        }

        return wraps >= FewestVoxels && wraps > LeastWrapShare * bright && bright < MostTopShare * values.Length;
    }

    /// <summary>A mask has most of its voxels at the top, and is not clipped.</summary>
    private static bool IsClipped(ReadOnlySpan<float> values, float top)
    {
        int clipped = values.Count(top), signal = values.Length - values.Count(0f);
        return clipped >= FewestVoxels && clipped > MostClippedShare * signal && clipped < signal / 2;
    }
}
