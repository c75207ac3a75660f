using CsCheck;
using Gyrus.Formats.Physio;
using Gyrus.Functional;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Functional;

public sealed class BreathingTests
{
    private static readonly Breather Mouse = new();
    private static readonly PhysioRecording Clean = Mouse.Recording();

    [Theory]
    [InlineData(0.3, 1)]
    [InlineData(0.6, -1)]
    [InlineData(4, 1)]
    public void FindsEveryPeakOfFastSlowAndInvertedBreathing(double breathSeconds, int sign)
    {
        Breather animal = Mouse with { BreathSeconds = breathSeconds };
        PhysioRecording recording = animal.Recording();
        BreathingResult result = Analyse(recording with { Respiration = [.. recording.Respiration.Select(value => sign * value)] });
        double[] truth = [.. animal.Peaks().Select(peak => peak - animal.Onset).Where(peak => peak is >= 0 and < 40 * Breather.Repetition)];
        Assert.Equal(truth, result.PeakSeconds, (planted, found) => Math.Abs(planted - found) < 0.04 * breathSeconds);
        Assert.Equal(1, result.BreathsPerMinute * breathSeconds / 60, 0.08);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void PlacesTheScanDespiteDummiesPausesClockDriftAndLostOrStrayPulses() =>
        Gen.Select(Gen.Int[0, 6], Gen.Bool, Gen.Bool, Gen.Int[1, 1000]).ForAll(
            (dummies, pause, onceAVolume, seed) =>
            {
                var random = new Random(seed);
                Breather animal = Mouse with { Dummies = dummies, Pace = (pause ? 0.7 : 1, 1 + 0.001 * (random.NextDouble() - 0.5)) };
                PhysioRecording recording = animal.Recording();
                List<double> pulses = [.. recording.Triggers.Where((_, i) => !onceAVolume || i % Breather.Slices == 0)];
                double[] strays = [.. Enumerable.Range(0, 3).Select(k => pulses[15 + 7 * k] + 0.03 * (k + 1)), 0.4, animal.End - 0.1];
                pulses.RemoveRange(random.Next(26, 32), 2);
                BreathingResult result =
                    Breathing.Analyse(recording with { Triggers = [.. pulses.Concat(strays).Order()] }, animal.Blank, animal.Timing);
                Assert.Equal(-animal.Onset, result.StartSeconds, 0.004);
                Assert.Equal((dummies, 2), (result.DummyVolumes, result.MissingTriggers));
                Assert.Equal(strays.Count(time => time > animal.Onset - 0.1 && time < animal.TimeOf(39, 3)), result.ExtraTriggers);
            },
            count: 16);

    [Fact]
    public void APauseBetweenVolumesShowsThatTheLastPulseIsLost()
    {
        Breather animal = Mouse with { Pace = (0.7, 1) };
        PhysioRecording recording = animal.Recording();
        Assert.Equal(-animal.Onset, Analyse(recording with { Triggers = [.. recording.Triggers.SkipLast(1)] }).StartSeconds, 0.004);
    }

    [Fact]
    public void EvenPulsesThatAreCutOffWarnAndCanBeCountedFromTheFirst()
    {
        PhysioRecording cut = Clean with { Triggers = [.. Clean.Triggers.SkipLast(2)] };
        Assert.Contains(Analyse(cut).Warnings, warning => warning.Contains("--dummy-scans", StringComparison.Ordinal));
        Assert.Equal(-Mouse.Onset, Analyse(cut, new BreathingOptions { DummyVolumes = Mouse.Dummies }).StartSeconds, 0.004);
    }

    [Fact]
    public void AStartTimeNeedsNoPulsesAndIsCheckedAgainstThem()
    {
        Assert.Empty(Analyse(Clean with { Triggers = [], StartSeconds = -Mouse.Onset }).Warnings);
        Assert.Contains("does not agree", Assert.Single(Analyse(Clean with { StartSeconds = -Mouse.Onset + 0.1 }).Warnings));
    }

    [Fact]
    public void SamplesTheChestAtEachSlicesOwnTime()
    {
        Func<double, double> chest = Mouse.Chest();
        Assert.All(Enumerable.Range(0, Breather.Slices), slice => Assert.InRange(
            MathNet.Numerics.Statistics.Correlation.Pearson(
                Analyse(Clean).Regressors[0].InSlice(slice), Enumerable.Range(0, Mouse.Volumes).Select(t => chest(Mouse.TimeOf(t, slice)))),
            0.95,
            1));
    }

    [Fact]
    public void AGapInTheSignalIsReported()
    {
        PhysioRecording gap =
            Clean with { Respiration = [.. Clean.Respiration.Select((value, i) => i is > 20_000 and < 30_000 ? float.NaN : value)] };
        BreathingResult result = Analyse(gap);
        Assert.Matches("no breaths for (18|19|20)%", Assert.Single(result.Warnings));
        Assert.All(result.Regressors, regressor => Assert.Equal(0, regressor.Values[12, 0]));
    }

    [Fact]
    public void RefusesRecordingsThatDoNotFit()
    {
        var random = new Random(1);
        static string Refusal(PhysioRecording recording) => Assert.Throws<InputException>(() => Analyse(recording)).Message;
        Assert.Contains("span 25 volumes, but the scan has 40", Refusal(Clean with { Triggers = [.. Clean.Triggers.Take(100)] }));
        Assert.Contains("none of the 0", Refusal(Clean with { Triggers = [] }));
        Assert.Contains("2 scans", Refusal(Clean with { Triggers = [.. Clean.Triggers, .. Clean.Triggers.Select(time => time + 100)] }));
        Assert.Contains("no regular breathing", Refusal(Clean with { Respiration = [.. Clean.Respiration.Select(_ => random.NextSingle())] }));
        Assert.Contains("no regular breathing", Refusal(Clean with { Respiration = new float[Clean.Respiration.Count] }));
        Assert.Contains("no breaths for 100%", Refusal(Clean with { StartSeconds = -500 }));
    }

    private static BreathingResult Analyse(PhysioRecording recording, BreathingOptions? options = null) =>
        Breathing.Analyse(recording, Mouse.Blank, Mouse.Timing, options);
}
