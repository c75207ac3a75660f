using System.Numerics.Tensors;
using Gyrus.Formats.Physio;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>A breathing signal without its baseline and with inspiration upwards, and the peaks of its breaths.</summary>
internal sealed class BreathTrace
{
    /// <summary>Faster recordings are averaged down to about this rate, which leaves 25 samples for a mouse's fastest breath.</summary>
    private const double WorkingHertz = 125;

    private const double LongestBreathSeconds = 10, LeastRhythm = 0.2;

    /// <summary>Lengths in breaths: of the blocks that give the baseline and the height, of the smoothing, and between two peaks.</summary>
    private const double BaselineBreaths = 3, HeightBreaths = 8, SmoothingBreaths = 0.04, ClosestBreaths = 0.4;

    /// <summary>A breath rises above the first share of the local height, and the next counts only after a fall below the second.</summary>
    private const float RiseShare = 0.4f, FallShare = 0.15f;

    /// <summary>The local height is this quantile of a block, but no less than a share of the usual one, where the sensor came off.</summary>
    private const float HeightQuantile = 0.95f, LeastHeightShare = 0.4f;

    /// <summary>A trace whose skewness is below this has its brief excursions, the inspirations, pointing down.</summary>
    private const double InvertedSkewness = -0.5;

    public BreathTrace(PhysioRecording recording)
    {
        int factor = Math.Max((int)(recording.Hertz / WorkingHertz), 1);
        (Hertz, FirstSeconds) = (recording.Hertz / factor, (factor - 1) / 2.0 / recording.Hertz);
        float[] raw = [.. recording.Respiration.Chunk(factor).Select(samples => TensorPrimitives.Average<float>(samples))];
        double period = Period(WithoutBaseline(raw, LongestBreathSeconds * Hertz));
        Values = Smoothed(WithoutBaseline(raw, BaselineBreaths * period), SmoothingBreaths * period);
        if (Values.Average(value => Math.Pow(value, 3)) < InvertedSkewness * Math.Pow(TensorPrimitives.StdDev<float>(Values), 3))
        {
            TensorPrimitives.Negate(Values, Values);
        }

        Peaks = [.. FindPeaks(period).Select(Refined)];
    }

    public float[] Values { get; }

    public double Hertz { get; }

    /// <summary>The time of the first value. Times count from the recording's first sample.</summary>
    public double FirstSeconds { get; }

    public double[] Peaks { get; }

    /// <summary>The signal at a time; 0 outside the recording.</summary>
    public double At(double seconds) => (seconds - FirstSeconds) * Hertz is >= 0 and var position && position < Values.Length - 1
        ? double.Lerp(Values[(int)position], Values[(int)position + 1], position % 1)
        : 0;

    /// <summary>A quantile of each block, joined by straight lines.</summary>
    private static float[] Running(float[] values, double blockLength, double share)
    {
        int blocks = Math.Max((int)(values.Length / blockLength), 1);
        int Start(int block) => (int)((long)block * values.Length / blocks);
        float[] levels = [.. Enumerable.Range(0, blocks).Select(block => Quantiles.Of(values[Start(block)..Start(block + 1)])[share])];
        float[] running = new float[values.Length];
        for (int i = 0; i < running.Length; i++)
        {
            double position = Math.Clamp((i + 0.5) * blocks / values.Length - 0.5, 0, blocks - 1);
            running[i] = float.Lerp(levels[(int)position], levels[Math.Min((int)position + 1, blocks - 1)], (float)(position % 1));
        }

        return running;
    }

    private static float[] WithoutBaseline(float[] values, double blockLength) =>
        [.. values.Zip(Running(values, blockLength, 0.5), (value, median) => float.IsFinite(value - median) ? value - median : 0)];

    private static float[] Smoothed(float[] values, double sigma)
    {
        var line = new Volume<float>(new Grid(values.Length, 1, 1, Affine.Identity), values);
        Gaussian.SmoothInPlace(line, new Vector3D(sigma, 0, 0));
        return values;
    }

    /// <summary>The usual length of a breath in samples: the first high peak of the autocorrelation after it has fallen below zero.</summary>
    private double Period(float[] values)
    {
        const double HighShare = 0.6, ClippedShare = 0.02;

        // Clipped, so that a knock on the sensor does not outweigh the breaths.
        var spread = Quantiles.Sample(values);
        float[] signal = Array.ConvertAll(values, value => Math.Clamp(value, spread[ClippedShare], spread[1 - ClippedShare]));
        TensorPrimitives.Subtract(signal, TensorPrimitives.Average<float>(signal), signal);
        int lags = (int)Math.Min(LongestBreathSeconds * Hertz, signal.Length / 3);
        float[] likeness = Parallelism.Map(lags, lag => TensorPrimitives.Dot<float>(signal.AsSpan(lag), signal.AsSpan(0, signal.Length - lag)));
        int fallen = Array.FindIndex(likeness, value => value < 0);
        float highest = fallen > 0 ? likeness[fallen..].Max() : 0;
        if (fallen <= 0 || !(highest > LeastRhythm * likeness[0]))
        {
            throw new InputException("the respiration channel shows no regular breathing; was the sensor in place?");
        }

        int first = Array.FindIndex(likeness, fallen, value => value >= HighShare * highest);
        return first + TensorPrimitives.IndexOfMax<float>(likeness.AsSpan(first, Math.Min(first / 2 + 1, lags - first)));
    }

    private List<int> FindPeaks(double period)
    {
        float[] heights = Running(Values, HeightBreaths * period, HeightQuantile);
        float least = LeastHeightShare * Quantiles.Sample(heights).Median;
        List<int> peaks = [];
        bool inBreath = false;
        for (int i = 1; i < Values.Length - 1; i++)
        {
            float share = Values[i] / MathF.Max(heights[i], least);
            if (share > RiseShare && !inBreath && (peaks.Count == 0 || i - peaks[^1] > ClosestBreaths * period))
            {
                peaks.Add(i);
            }

            inBreath = share > (inBreath ? FallShare : RiseShare);
            if (inBreath && Values[i] > Values[peaks[^1]])
            {
                peaks[^1] = i;
            }
        }

        return peaks;
    }

    /// <summary>The time of the top of the parabola through a peak and its neighbours.</summary>
    private double Refined(int peak)
    {
        double before = Values[peak - 1], after = Values[peak + 1], bend = 2.0 * Values[peak] - before - after;
        return FirstSeconds + (peak + (bend > 0 ? Math.Clamp((after - before) / (2 * bend), -0.5, 0.5) : 0)) / Hertz;
    }
}
