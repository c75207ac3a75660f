namespace Gyrus.Rodent.Simulation;

/// <summary>Uneven breaths at about 90 a minute. Time runs from the start of the scan.</summary>
internal sealed class SimulatedBreathing
{
    /// <summary>The recording starts this many seconds before the scan, and ends as long after it.</summary>
    private const double Lead = 3;

    private const double MeanPeriod = 0.66, PulseSeconds = 0.005;
    private const int Hertz = 1000;

    private readonly List<double> peaks = [-2 * Lead];
    private readonly double seconds;

    public SimulatedBreathing(double seconds, Random random)
    {
        this.seconds = seconds;
        while (peaks[^1] < seconds + 2 * Lead)
        {
            peaks.Add(peaks[^1] + MeanPeriod * (0.85 + 0.3 * random.NextDouble()));
        }
    }

    /// <summary>How full the lungs are, from 0 to 1.</summary>
    public double At(double time)
    {
        int next = peaks.BinarySearch(time) is var found && found < 0 ? ~found : found + 1;
        return Math.Pow(Math.Cos(Math.PI * (time - peaks[next - 1]) / (peaks[next] - peaks[next - 1])), 4);
    }

    /// <summary>The samples of an .I32 file: time, breathing on a wandering baseline, a trigger that drops once a slice, and no heartbeat.</summary>
    public float[] Recording(double sliceSeconds) =>
    [
        .. Enumerable.Range(0, (int)((seconds + 2 * Lead) * Hertz)).Select(sample => (double)sample / Hertz - Lead).SelectMany(time => (float[])
        [
            (float)(time + Lead),
            (float)(At(time) + 0.3 * Math.Sin(time / 9)),
            time >= 0 && time < seconds - sliceSeconds / 2 && time % sliceSeconds < PulseSeconds ? 0 : 1,
            0,
        ]),
    ];
}
