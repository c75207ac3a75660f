using System.Numerics.Tensors;
using CsCheck;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Gyrus.Tests.Functional;

public sealed class TemporalStepTests
{
    [Theory]
    [InlineData(0.002, 0, 0.005)]
    [InlineData(0.005, 0, 0.03)]
    [InlineData(0.008, 0, 0.25)]
    [InlineData(0.0125, 0.97, 1)]
    [InlineData(0.02, 0.99, 1)]
    public void TheFilterCutsAtItsFrequencyAndKeepsTheMean(double hertz, double least, double most)
    {
        double[] filtered = Course(NuisanceRegression.Remove(Line(3000, 1, (t, _) => 100 + Math.Sin(Math.Tau * hertz * t + 1))));
        Assert.InRange(filtered.PopulationStandardDeviation() * Math.Sqrt(2), least, most + 0.01);
        Assert.Equal(100, filtered.Average(), 0.02);
    }

    [Fact]
    public void NeitherTheFilterNorTheRegressionBringsBackWhatTheOtherRemoved() => Gen.Select(Gen.Int[40, 400], Gen.Int).ForAll(
        (volumes, seed) =>
        {
            (Random random, double walk) = (new Random(seed), 0);
            var regressor = Regressor.Of("walk", volumes, 2, (_, _) => walk += random.NextDouble() - 0.5);
            Series<float> once = NuisanceRegression.Remove(
                Line(volumes, 2, (t, z) => 3 * regressor.Values[t, z] + random.NextDouble()), new() { Regressors = [regressor, regressor] });
            Assert.Equal(0, Correlation.Pearson(Course(once, 1), regressor.InSlice(1)), 1e-4);
            Assert.Equal(Course(once, 1), Course(NuisanceRegression.Remove(once), 1), (a, b) => Math.Abs(a - b) < 1e-4);
        },
        count: 20);

    [Fact]
    public void DriftGoesWithoutTheFilterOrARepetitionTime()
    {
        var drifting = new Series<float>(Line(50, 1, (t, _) => 0.01 * t * t - t).Frames);
        Assert.Equal(0, Course(NuisanceRegression.Remove(drifting, new() { HighPassHertz = 0 })).StandardDeviation(), 1e-4);
        Assert.Contains("--tr", Assert.Throws<InputException>(() => NuisanceRegression.Remove(drifting)).Message);
    }

    [Fact]
    public void RefusesRegressorsThatDoNotFitOrLeaveNothing()
    {
        var random = new Random(1);
        Regressor Noise(int volumes) => Regressor.Of("noise", volumes, 1, (_, _) => random.NextDouble());
        static string Refusal(params Regressor[] regressors) =>
            Assert.Throws<InputException>(() => NuisanceRegression.Remove(Line(12, 1, (t, _) => t), new() { Regressors = regressors })).Message;
        Assert.Contains("for 11 volumes, but the series has 12", Refusal(Noise(11)));
        Assert.Contains("too few", Refusal([.. Enumerable.Range(0, 9).Select(_ => Noise(12))]));
    }

    /// <summary>Twenty times the volumes would take four hundred times the memory if the filter were a dense matrix.</summary>
    [Fact]
    public void MemoryGrowsInProportionToTheVolumes()
    {
        static double Allocated(int volumes)
        {
            Parallelism.Threads = 1;
            Series<float> series = Line(volumes, 2, (t, z) => Math.Sin(t + z));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var timing = new ScanTiming { SliceOrder = SliceOrder.Ascending };
            RestingState.Clean(series, new() { CorrectMotion = false, CorrectSliceTiming = true, Timing = timing });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(10_000) / Allocated(500), 10, 21);
    }

    [Theory]
    [InlineData(SliceOrder.Ascending, new[] { 0, 1, 2, 3, 4 })]
    [InlineData(SliceOrder.Descending, new[] { 4, 3, 2, 1, 0 })]
    [InlineData(SliceOrder.Interleaved, new[] { 0, 3, 1, 4, 2 })]
    public void SliceTimingReadsEverySliceAtTheMiddleTime(SliceOrder order, int[] turns)
    {
        static double Wave(double time) => Math.Sin(Math.Tau * 0.2 * time);
        Series<float> corrected = SliceTiming.Correct(Line(40, 5, (t, z) => Wave(t + turns[z] / 5.0)), new() { SliceOrder = order });
        Assert.All(turns, z => Assert.All(Enumerable.Range(6, 28), t => Assert.Equal(Wave(t + 0.4), Course(corrected, z)[t], 0.005)));
    }

    [Fact]
    public void SmoothingHasItsWidthInThePlaneOfTheThickSlices()
    {
        var spot = new Volume<float>(Phantom.Centred(21, 3, 21, new Vector3D(0.1, 0.5, 0.05)));
        spot[10, 1, 10] = 1;
        Volume<float> smooth = InPlaneSmoothing.Smooth(new([spot]), 0.2).Frames[0];
        Assert.Equal(0.5, smooth[11, 1, 10] / smooth[10, 1, 10], 1e-3);
        Assert.Equal(0.5, smooth[10, 1, 12] / smooth[10, 1, 10], 1e-3);
        Assert.Equal((0, 1), (smooth[10, 0, 10], Math.Round(TensorPrimitives.Sum<float>(smooth.Data), 4)));
    }

    [Fact]
    public void SmoothingTakesNothingFromOutsideTheMaskOrFromMissingVoxels()
    {
        Volume<float> image = Phantom.Of(Phantom.Cube(12), point => point.X < 0 ? 7f : 1000);
        image[2, 5, 5] = float.NaN;
        Volume<float> smooth = InPlaneSmoothing.Smooth(new([image]), 3, Phantom.Mask(image.Grid, point => point.X < 0)).Frames[0];
        Assert.Equal([float.NaN, 0, 7], smooth.Data.Select(value => MathF.Round(value, 3)).Distinct().Order());
    }

    /// <summary>One voxel in each slice, a second apart.</summary>
    private static Series<float> Line(int volumes, int slices, Func<int, int, double> value)
    {
        var grid = new Grid(1, 1, slices, Affine.Identity);
        Volume<float> Frame(int t) => new(grid, [.. Enumerable.Range(0, slices).Select(z => (float)value(t, z))]);
        return new Series<float>(Enumerable.Range(0, volumes).Select(Frame)) { FrameSeconds = 1 };
    }

    private static double[] Course(Series<float> series, int slice = 0) => [.. series.Frames.Select(frame => (double)frame.Data[slice])];
}
