using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Tests.Functional;

public sealed class RestingStateTests
{
    private static readonly CleaningOptions Options = new()
    {
        Timing = RestingMouse.Animal.Timing,
        Breathing = Breathing.Analyse(RestingMouse.Animal.Recording(), RestingMouse.Scan, RestingMouse.Animal.Timing),
        CorrectSliceTiming = true,

        // The wedges are a few pixels wide, so smoothing would itself correlate neighbours.
        SmoothingFwhm = 0,
    };

    private static readonly Lazy<CleaningResult> Cleaned = new(() => RestingState.Clean(RestingMouse.Scan, Options));

    [Fact]
    public void RecoversBothNetworksThatMotionAndBreathingHide()
    {
        (double weakestLink, double strongestOther) = Extremes(Cleaned.Value.Cleaned);
        Assert.True(weakestLink > 0.8 && strongestOther < 0.3, $"{weakestLink}, {strongestOther}");
        Assert.InRange(Extremes(RestingMouse.Scan).StrongestOther, 0.8, 1);
        CleaningResult onlyFiltered = RestingState.Clean(RestingMouse.Scan, Options with { Breathing = null, CorrectMotion = false });
        Assert.InRange(Extremes(onlyFiltered.Cleaned).StrongestOther, 0.7, 1);
    }

    [Fact]
    public void MeasuresTheMotionAndTheNoise()
    {
        CleaningResult result = Cleaned.Value;
        double centre = Enumerable.Range(0, result.Shifts.Count).Average(RestingMouse.Slide);
        Assert.All(result.Shifts, (slices, t) => Assert.Equal(centre - RestingMouse.Slide(t), slices.Average(shift => shift.X), 0.015));
        Assert.InRange(Quantiles.Sample(result.TemporalSnr.Data, RestingMouse.Labels.Above(0).Data).Median, 42, 60);

        // The filter takes 6 and breathing 5; of the motion only the slide is neither breathing nor too small.
        Assert.Equal(105 - 6 - 5 - 1, result.DegreesOfFreedom);
    }

    [Fact]
    public void AxisOrderAndThreadsDoNotMatterAndTheInputIsKept()
    {
        CleaningOptions options = Options with { CorrectMotion = false, DiscardVolumes = 5, SmoothingFwhm = 0.3, Mask = RestingMouse.Labels.Above(0) };
        float[] before = [.. RestingMouse.Scan.Frames[9].Data];
        CleaningResult usual = RestingState.Clean(RestingMouse.Scan, options);
        Grid turned = RestingMouse.Grid.Reoriented("SLA");
        Parallelism.Threads = 1;
        CleaningResult other = RestingState.Clean(
            new Series<float>(RestingMouse.Scan.Frames.Select(frame => frame.NearestOn(turned))) { FrameSeconds = Breather.Repetition }, options);
        Volume<float> turnedBack = other.Cleaned.Frames[^1].NearestOn(RestingMouse.Grid);
        Assert.Equal(usual.Cleaned.Frames[99].Data, turnedBack.Data, (a, b) => Math.Abs(a - b) < 1e-2);
        Assert.Equal(usual.Cleaned.Frames[7].Data, RestingState.Clean(RestingMouse.Scan, options).Cleaned.Frames[7].Data);
        Assert.Equal(before, RestingMouse.Scan.Frames[9].Data);
    }

    [Fact]
    public void AMissingVoxelStaysWhereItIs()
    {
        var holed = new Series<float>(RestingMouse.Scan.Frames.Take(20).Select(frame => frame.Clone())) { FrameSeconds = Breather.Repetition };
        holed.Frames[4][18, 10, 1] = float.NaN;
        (int X, int Y, int Z)[] Missing(Volume<float> frame) =>
            [.. Enumerable.Range(0, frame.Data.Length).Where(i => float.IsNaN(frame.Data[i])).Select(frame.Grid.Position)];

        Assert.All(RestingState.Clean(holed, new() { CorrectMotion = false }).Cleaned.Frames, frame => Assert.Equal([(18, 10, 1)], Missing(frame)));

        // Moving the slice by a fraction of a pixel spreads the gap to the four pixels that touch it.
        Assert.All(RestingState.Clean(holed).Cleaned.Frames.Select(Missing), gap =>
        {
            Assert.Equal(4, gap.Length);
            Assert.Contains((18, 10, 1), gap);
            Assert.All(gap, voxel => Assert.True(voxel is ( >= 17 and <= 19, >= 9 and <= 11, 1)));
        });
    }

    private static (double WeakestLink, double StrongestOther) Extremes(Series<float> series)
    {
        double[,] r = FunctionalConnectivity.Estimate(RegionalSeries.Extract(series, RestingMouse.Labels)).Correlation;
        ILookup<bool, double> pairs = Enumerable.Range(0, RestingMouse.Regions).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)))
            .ToLookup(pair => RestingMouse.Linked(pair.i, pair.j), pair => r[pair.i, pair.j]);
        return (pairs[true].Min(), pairs[false].Max(Math.Abs));
    }
}
