using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>Removes drift, low frequencies and time courses of no interest from each voxel, in one least-squares fit for each slice.</summary>
public static class NuisanceRegression
{
    internal const int MostRegressors = 500, HighestDriftDegree = 5, LeastFreedom = 3;

    /// <summary>The residuals plus each voxel's mean. A voxel that is missing in one volume is missing in all.</summary>
    public static Series<float> Remove(
        Series<float> series, RegressionOptions? options = null, ScanTiming? timing = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        (options, timing) = (options ?? new RegressionOptions(), timing ?? new ScanTiming());
        double seconds = options.HighPassHertz > 0 ? timing.Repetition(series) : timing.RepetitionSeconds ?? series.FrameSeconds;
        progress.Report("Regressing and filtering");
        var stack = new SliceStack(series, timing.SliceAxis);
        NuisanceModel[] models = Models(stack, seconds, options);
        stack.Transform((slice, rows) => models[slice].Remove(rows), cancellation);
        return stack.ToSeries(seconds);
    }

    internal static NuisanceModel[] Models(SliceStack stack, double repetition, RegressionOptions options)
    {
        (int volumes, int slices) = (stack.Frames.Length, stack.Grid.SizeZ);
        Check(volumes, slices, repetition, options);
        int intervals = (int)Math.Round(2 * options.HighPassHertz * volumes * repetition);
        SlowTrends? trends = intervals > 0 ? new SlowTrends(volumes, intervals) : null;
        Regressor Drift(int degree) => Regressor.Of("drift", volumes, 1, (t, _) => Math.Pow(2.0 * t / volumes - 1, degree));
        (Regressor Regressor, double Least)[] ordered =
        [
            .. Enumerable.Range(1, options.DriftDegree).Select(Drift).Concat(options.Regressors)
                .Select(regressor => (regressor, Least: options.LeastMotionPixels * OnePixel(regressor.Name, stack.Grid)))
                .OrderBy(pair => pair.Least > 0),
        ];
        NuisanceModel[] models =
            Parallelism.Map(slices, z => new NuisanceModel(volumes, trends, ordered.Select(pair => (pair.Regressor.InSlice(z), pair.Least))));
        int taken = models.Max(model => model.Count);
        return volumes - taken >= LeastFreedom
            ? models
            : throw new InputException($"{volumes} volumes are too few: the filter and the regressors would leave no signal.");
    }

    internal static void Check(int volumes, int slices, double repetition, RegressionOptions options)
    {
        if (!(options.HighPassHertz >= 0 && options.HighPassHertz * repetition <= 0.25))
        {
            throw new InputException(FormattableString.Invariant($"the high-pass cut-off must be from 0 to {0.25 / repetition:G3} Hz here."));
        }

        if (options.DriftDegree is < 0 or > HighestDriftDegree || options.Regressors.Count > MostRegressors)
        {
            throw new InputException($"the limits are a drift of degree 0 to {HighestDriftDegree}, and {MostRegressors} regressors.");
        }

        foreach (Regressor regressor in options.Regressors)
        {
            if (regressor.Volumes != volumes || (regressor.Slices != 1 && regressor.Slices != slices))
            {
                throw new InputException(
                    $"the regressor '{regressor.Name}' is for {regressor.Volumes} volumes"
                    + $"{(regressor.Slices > 1 ? $" of {regressor.Slices} slices" : "")}, but the series has {volumes} volumes of {slices} slices.");
            }

            if (!regressor.Values.Cast<double>().All(double.IsFinite))
            {
                throw new InputException($"the regressor '{regressor.Name}' has values that are not finite.");
            }
        }
    }

    /// <summary>The value at which a motion regressor moves a pixel halfway to the slice's edge by its width; 0 for other regressors.</summary>
    private static double OnePixel(string regressor, Grid grid) => regressor switch
    {
        Regressor.ShiftX => grid.Spacing.X,
        Regressor.ShiftY => grid.Spacing.Y,
        Regressor.Turn => double.RadiansToDegrees(4.0 / Math.Max(grid.SizeX, grid.SizeY)),
        _ => 0,
    };
}
