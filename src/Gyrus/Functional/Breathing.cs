using Gyrus.Formats.Physio;
using Gyrus.Imaging;
using Gyrus.Numerics;
using static System.FormattableString;

namespace Gyrus.Functional;

/// <summary>Turns a recording of breathing into regressors for each slice of a scan.</summary>
public static class Breathing
{
    internal const int MostHarmonics = 6;

    /// <summary>A pause of more than this many usual breaths has no phase.</summary>
    private const double LongestPauseBreaths = 3;

    /// <summary>Shares of the slices without a phase: above the first there is a warning, and above the second the recording is refused.</summary>
    private const double NotableGapShare = 0.02, LargestGapShare = 0.5;

    /// <summary>Finds the breaths, places the scan in the recording, and samples the breathing at the time of each slice.</summary>
    public static BreathingResult Analyse(
        PhysioRecording recording, Series<float> series, ScanTiming? timing = null, BreathingOptions? options = null)
    {
        (timing, options) = (timing ?? new ScanTiming(), options ?? new BreathingOptions());
        if (!(recording.Hertz > 0 && recording.Seconds >= 1) || options.Harmonics is < 0 or > MostHarmonics || options.DummyVolumes < 0)
        {
            throw new InputException($"a recording must last a second or more, with 0 to {MostHarmonics} harmonics and 0 or more dummy scans.");
        }

        (int volumes, int slices, double repetition) = (series.Frames.Count, timing.Slices(series.Grid), timing.Repetition(series));
        double[]? stated = timing.SliceTimes(slices, repetition);
        List<string> warnings = [];
        var scan = TriggerAlignment.Find(recording, volumes, stated?.Distinct().Count() ?? slices, repetition, options.DummyVolumes, warnings);
        if (stated is null)
        {
            warnings.Add("The slices' times are not known, so breathing was sampled for interleaved slices; give --slice-order if they are not.");
        }

        double[] offsets = timing.SliceSeconds is not null
            ? stated!
            : ScanTiming.Spread(stated is null ? SliceOrder.Interleaved : timing.SliceOrder, slices, scan.SliceStep ?? scan.Period / slices);
        var trace = new BreathTrace(recording);
        double[] peaks = [.. trace.Peaks.Select(peak => peak - scan.Onset).Where(peak => peak >= 0 && peak < volumes * scan.Period)];
        double breath = Quantiles.Of(peaks.Zip(peaks.Skip(1), (earlier, later) => (float)(later - earlier))).Median;
        double Time(int volume, int slice) => scan.Onset + volume * scan.Period + offsets[slice];
        double[,] phase = Rows.Table(volumes, slices, (t, z) => Phase(trace.Peaks, Time(t, z), LongestPauseBreaths * breath));
        CheckCoverage(phase, warnings);
        Regressor Wave(string name, int harmonic, Func<double, double> wave) =>
            Regressor.Of($"breathing_{name}{harmonic}", volumes, slices, (t, z) => double.IsNaN(phase[t, z]) ? 0 : wave(harmonic * phase[t, z]));
        Regressor[] regressors =
        [
            Regressor.Of("breathing", volumes, slices, (t, z) => trace.At(Time(t, z))),
            .. Enumerable.Range(1, options.Harmonics)
                .SelectMany(harmonic => (Regressor[])[Wave("cos", harmonic, Math.Cos), Wave("sin", harmonic, Math.Sin)]),
        ];
        return new BreathingResult(trace, scan, peaks, regressors) { BreathsPerMinute = 60 / breath, Warnings = warnings };
    }

    /// <summary>Radians since the last peak, rising evenly to 2π at the next; NaN in a pause and outside the recording.</summary>
    private static double Phase(double[] peaks, double time, double longestPause)
    {
        int found = Array.BinarySearch(peaks, time), next = found < 0 ? ~found : found + 1;
        return next > 0 && next < peaks.Length && peaks[next] - peaks[next - 1] is var length && length <= longestPause
            ? Math.Tau * (time - peaks[next - 1]) / length
            : double.NaN;
    }

    private static void CheckCoverage(double[,] phase, List<string> warnings)
    {
        double share = (double)phase.Cast<double>().Count(double.IsNaN) / phase.Length;
        if (share > LargestGapShare)
        {
            throw new InputException(Invariant($"the recording shows no breaths for {100 * share:F0}% of the scan; check its start and length."));
        }

        if (share > NotableGapShare)
        {
            warnings.Add(Invariant($"The recording shows no breaths for {100 * share:F0}% of the scan, and breathing is not removed there."));
        }
    }
}
