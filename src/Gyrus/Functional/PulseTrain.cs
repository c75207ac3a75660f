using Gyrus.Formats.Physio;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>An unbroken run of scanner pulses that repeat with the volumes, one for each volume or for each excitation.</summary>
internal sealed class PulseTrain
{
    /// <summary>A pulse may be off by this many samples, and the recorder's clock by this share.</summary>
    private const double JitterSamples = 1.5, ClockShare = 0.002;

    /// <summary>A longer silence, in volumes, parts two scans.</summary>
    private const double LongestGapVolumes = 5.5;

    private readonly double[] times;
    private readonly double tolerance;

    private PulseTrain(double[] times, double repetition, int excitations, double tolerance)
    {
        (this.times, this.tolerance) = (times, tolerance);
        double[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        double usual = Quantiles.Of(gaps.Select(gap => (float)gap))[0.4];
        PerVolume = usual > 0.75 * repetition ? 1 : excitations;

        // Both means telescope, so they are far finer than a sample.
        Period = times.Select(time => Nearest(times, time + repetition) - time).Where(gap => Math.Abs(gap - repetition) <= tolerance)
            .DefaultIfEmpty(repetition).Average();
        Step = PerVolume == 1 ? Period : gaps.Where(gap => Math.Abs(gap - usual) <= tolerance).DefaultIfEmpty(usual).Average();
        Step = Math.Abs(Step * PerVolume - Period) < tolerance ? Period / PerVolume : Step;
    }

    public int PerVolume { get; }

    /// <summary>The repetition time by the recorder's clock.</summary>
    public double Period { get; }

    /// <summary>The time between the pulses of one volume.</summary>
    public double Step { get; }

    public double First => times[0];

    public double Last => times[^1];

    /// <summary>The number of volumes from the first pulse to the last; fractional if pulses are lost at an end.</summary>
    public double Volumes => (Last - First - (PerVolume - 1) * Step) / Period + 1;

    /// <summary>The trains of a recording. A pulse with fewer than two partners whole volumes away is a stray.</summary>
    public static List<PulseTrain> In(PhysioRecording recording, double repetition, int excitations)
    {
        double tolerance = JitterSamples / recording.Hertz + ClockShare * repetition;
        double[] all = [.. recording.Triggers.Where(double.IsFinite).Order()];
        int Partners(double time) => ((int[])[-3, -2, -1, 1, 2, 3])
            .Select(volumes => time + volumes * repetition).Count(expected => Math.Abs(Nearest(all, expected) - expected) <= tolerance);
        List<List<double>> runs = [];
        foreach (double time in all.Where(time => Partners(time) >= 2))
        {
            if (runs.Count == 0 || time - runs[^1][^1] > LongestGapVolumes * repetition)
            {
                runs.Add([]);
            }

            runs[^1].Add(time);
        }

        return [.. runs.Where(run => run.Count > 2).Select(run => new PulseTrain([.. run], repetition, excitations, tolerance))];
    }

    /// <summary>How many of the pulses expected of some volumes are there.</summary>
    public int Found(double onset, int volumes) => Enumerable.Range(0, volumes * PerVolume)
        .Select(pulse => onset + pulse / PerVolume * Period + pulse % PerVolume * Step)
        .Count(expected => Math.Abs(Nearest(times, expected) - expected) <= tolerance);

    /// <summary>
    /// The start of the volume that holds the first or the last pulse. That pulse is taken for the volume's first or last too,
    /// unless a pause between volumes shows that its neighbours were lost.
    /// </summary>
    public double OnsetAtEnd(bool last)
    {
        int volumes = (int)Math.Ceiling(Volumes) + 2;
        return Enumerable.Range(0, PerVolume).Select(lost => last ? Last - (PerVolume - 1 - lost) * Step : First - lost * Step)
            .MaxBy(onset => Found(onset - (last ? volumes - 2 : 1) * Period, volumes));
    }

    private static double Nearest(double[] sorted, double time)
    {
        int found = Array.BinarySearch(sorted, time), after = Math.Min(found < 0 ? ~found : found, sorted.Length - 1);
        return after > 0 && time - sorted[after - 1] < sorted[after] - time ? sorted[after - 1] : sorted[after];
    }
}
