using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Registration.InPlane;
using static System.FormattableString;

namespace Gyrus.Functional;

/// <summary>Prepares a resting-state series for correlation.</summary>
public static class RestingState
{
    private const int FewestVolumes = 10, LowFreedom = 30;

    /// <summary>A volume whose slices lie this far from their mean position, on average, is reported.</summary>
    private const double LargeShiftPixels = 1;

    /// <summary>
    /// Corrects motion, removes motion, drift, breathing and low frequencies in one fit, corrects slice timing and smooths.
    /// The fit precedes slice timing because breathing is faster than the volumes, and so cannot be interpolated between them.
    /// </summary>
    public static CleaningResult Clean(
        Series<float> series, CleaningOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CleaningOptions();
        (ScanTiming timing, Grid grid) = (options.Timing, series.Grid);
        series = series.WithoutExtremes();
        double[] levels = SteadyState.Levels(Kept(series, options.DiscardVolumes).Frames);
        int unsteady = options.KeepUnsteadyVolumes ? 0 : SteadyState.Unsteady(levels);
        options = options with { DiscardVolumes = options.DiscardVolumes + unsteady };
        Series<float> kept = Kept(series, options.DiscardVolumes);
        string[] strays = [.. unsteady == 0 ? [] : (string[])[Discarded(options.DiscardVolumes)], .. SteadyState.Doubts(levels[unsteady..])];
        double repetition = timing.Repetition(series);
        double[]? delays = options.CorrectSliceTiming ? SliceTiming.Shifts(timing, grid, repetition) : null;
        Regressor[] regressors = [.. options.Breathing?.Regressors ?? [], .. options.Regression.Regressors];
        NuisanceRegression.Check(series.Frames.Count, timing.Slices(grid), repetition, options.Regression with { Regressors = regressors });
        regressors = Array.ConvertAll(regressors, regressor => regressor.Skip(options.DiscardVolumes));
        Volume<byte> tissue = options.Mask is { } mask ? Foreground.Placed(mask, grid) : Foreground.Of(SeriesQuality.Mean(kept.Frames));

        InPlaneMotionResult? motion = options.CorrectMotion
            ? InPlaneMotion.Correct(kept, new InPlaneMotionOptions { Mask = options.Mask, SliceAxis = timing.SliceAxis }, progress, cancellation)
            : null;
        regressors = [.. motion is null ? [] : Regressor.OfMotion(motion.Shifts), .. regressors];
        var stack = new SliceStack(motion?.Corrected ?? kept, timing.SliceAxis, owned: motion is not null);

        progress.Report("Regressing and filtering");
        int volumes = kept.Frames.Count;
        NuisanceModel[] models = NuisanceRegression.Models(stack, repetition, options.Regression with { Regressors = regressors });
        stack.Transform((slice, rows) => models[slice].Remove(rows), cancellation);
        int freedom = volumes - models.Max(model => model.Count);
        Volume<float> mean = SeriesQuality.Mean(stack.Frames), snr = SeriesQuality.TemporalSnr(stack.Frames, mean, freedom);
        (double[], double[]) change = (SeriesQuality.Change(kept.Frames, tissue), SeriesQuality.Change(stack.Frames, tissue));
        if (delays is not null)
        {
            progress.Report("Correcting slice timing");
            SliceTiming.Shift(stack, delays, cancellation);
        }

        progress.Report("Smoothing");
        InPlaneSmoothing.Apply(stack, options.SmoothingFwhm, InPlaneSmoothing.Measured(kept, options.Mask), cancellation);
        return new CleaningResult(stack.ToSeries(repetition), mean.NearestOn(grid), snr.NearestOn(grid), tissue, options)
        {
            Shifts = motion?.Shifts ?? [],
            Regressors = regressors,
            DegreesOfFreedom = freedom,
            Change = change,
            Warnings =
                [.. options.Breathing?.Warnings ?? [], .. strays, .. Doubts(motion?.Shifts ?? [], stack.Grid, freedom, options.SmoothingFwhm)],
        };
    }

    /// <summary>For each volume, the mean distance in millimetres by which its slices were moved.</summary>
    internal static double[] MeanShifts(IReadOnlyList<IReadOnlyList<SliceShift>> shifts) =>
        [.. shifts.Select(slices => slices.Average(shift => double.Hypot(shift.X, shift.Y)))];

    private static string Discarded(int count) =>
        $"{SteadyState.First(count)} before the steady state, so {count} of the volumes were discarded; --discard {count} says so in advance.";

    private static Series<float> Kept(Series<float> series, int discarded) => discarded >= 0 && series.Frames.Count - discarded >= FewestVolumes
        ? new Series<float>(series.Frames.Skip(discarded))
        : throw new InputException(
            $"a resting-state series needs {FewestVolumes} volumes or more, but this has {series.Frames.Count}"
            + (discarded == 0 ? "." : $", of which {discarded} are to be discarded."));

    private static IEnumerable<string> Doubts(IReadOnlyList<IReadOnlyList<SliceShift>> shifts, Grid grid, int freedom, double fwhm)
    {
        if (MeanShifts(shifts).Count(shift => shift > LargeShiftPixels * grid.Spacing.X) is > 0 and var moved)
        {
            yield return $"{moved} of {shifts.Count} volumes moved by more than a pixel; motion across the slices is not corrected.";
        }

        if (freedom < LowFreedom)
        {
            yield return $"Only {freedom} degrees of freedom are left after the regression, so correlations are very uncertain.";
        }

        if (fwhm > 0 && fwhm < Math.Min(grid.Spacing.X, grid.Spacing.Y))
        {
            yield return Invariant($"Smoothing by {fwhm:G3} mm does next to nothing to pixels of {grid.Spacing.X:G3} mm; ")
                + "check the voxel sizes, or set --fwhm.";
        }
    }
}
