using System.Runtime.InteropServices;
using Gyrus.Formats.Physio;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Gyrus.Tests.Functional;

/// <summary>An animal that gasps at an uneven rate, and the pulses of its scan. Times count from the recording's start.</summary>
internal sealed record Breather(int Seed = 1)
{
    public const int Slices = 4, Hertz = 1000;
    public const double Repetition = 1.42, Lead = 3.217;

    public int Volumes { get; init; } = 40;

    public int Dummies { get; init; } = 3;

    public double BreathSeconds { get; init; } = 0.6;

    /// <summary>The share of the repetition that the slices fill, and the recorder's seconds in one of the scanner's.</summary>
    public (double Filled, double Clock) Pace { get; init; } = (1, 1);

    public double Onset => Lead + Dummies * Repetition * Pace.Clock;

    public double End => Onset + (Volumes + 2) * Repetition;

    public ScanTiming Timing => new() { SliceSeconds = ScanTiming.Spread(SliceOrder.Interleaved, Slices, Pace.Filled * Repetition / Slices) };

    /// <summary>A scan of the right length, with no content.</summary>
    public Series<float> Blank => new(Enumerable.Repeat(new Volume<float>(Phantom.Cube(Slices)), Volumes)) { FrameSeconds = Repetition };

    public double TimeOf(int volume, int slice) => Onset + (volume * Repetition + Timing.SliceSeconds![slice]) * Pace.Clock;

    public double[] Peaks()
    {
        (Random random, double time) = (new Random(Seed), 0);
        return [.. Enumerable.Range(0, (int)(1.3 * End / BreathSeconds)).Select(_ => time += BreathSeconds * (0.85 + 0.3 * random.NextDouble()))];
    }

    public Func<double, double> Chest()
    {
        double[] peaks = Peaks();
        double Gasp(int peak, double time) => Math.Exp(-Math.Pow((time - peaks[Math.Clamp(peak, 0, peaks.Length - 1)]) / (0.16 * BreathSeconds), 2));
        return time => ~Array.BinarySearch(peaks, time) is var next ? Math.Max(Gasp(next - 1, time), Gasp(next, time)) : 0;
    }

    public PhysioRecording Recording()
    {
        (Func<double, double> chest, Random random) = (Chest(), new Random(Seed));
        float Sample(double time) => (float)(2 + chest(time) * (1 + 0.2 * Math.Sin(time / 7)) + Math.Sin(time / 11) + Normal.Sample(random, 0, 0.1));
        return new PhysioRecording
        {
            Respiration = [.. Enumerable.Range(0, (int)(End * Hertz)).Select(i => Sample((double)i / Hertz))],
            Hertz = Hertz,
            Triggers =
            [
                .. Enumerable.Range(-Dummies, Dummies + Volumes).SelectMany(volume => Enumerable.Range(0, Slices).Select(z => TimeOf(volume, z)))
                    .Order().Select(time => Math.Ceiling(time * Hertz) / Hertz),
            ],
        };
    }

    /// <summary>Rows of time, respiration, trigger (1 at rest) and cardiac.</summary>
    public float[][] Channels()
    {
        PhysioRecording recording = Recording();
        HashSet<int> low = [.. recording.Triggers.SelectMany(time => Enumerable.Range((int)Math.Round(time * Hertz), 5))];
        return [.. recording.Respiration.Select((value, i) => (float[])[(float)i / Hertz, value, low.Contains(i) ? 0 : 1, 0])];
    }

    public void WriteI32(string path) => File.WriteAllBytes(path, MemoryMarshal.AsBytes<float>([.. Channels().SelectMany(row => row)]));
}
