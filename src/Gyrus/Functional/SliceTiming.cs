using System.Numerics.Tensors;
using Gyrus.Imaging;

namespace Gyrus.Functional;

/// <summary>Interpolates every slice to the middle of its volume's acquisition, with a Hann-windowed sinc.</summary>
public static class SliceTiming
{
    private const int RadiusVolumes = 6;

    /// <summary>The series as if all slices had been acquired halfway between the first and the last.</summary>
    public static Series<float> Correct(
        Series<float> series, ScanTiming timing, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        double repetition = timing.Repetition(series);
        double[] shifts = Shifts(timing, series.Grid, repetition);
        progress.Report("Correcting slice timing");
        var stack = new SliceStack(series, timing.SliceAxis);
        Shift(stack, shifts, cancellation);
        return stack.ToSeries(repetition);
    }

    /// <summary>The timing of a corrected series, by which a second correction changes nothing.</summary>
    internal static ScanTiming Corrected(ScanTiming timing, Series<float> corrected)
    {
        double[] times = timing.SliceTimes(timing.Slices(corrected.Grid), corrected.FrameSeconds)!;
        return timing with { SliceSeconds = [.. Enumerable.Repeat((times.Min() + times.Max()) / 2, times.Length)] };
    }

    /// <summary>How many volumes later than it was acquired each slice is to be read.</summary>
    internal static double[] Shifts(ScanTiming timing, Grid grid, double repetition)
    {
        double[] times = timing.SliceTimes(timing.Slices(grid), repetition)
            ?? throw new InputException("the slices' times are not known; give --slice-order, or SliceTiming in the sidecar.");
        double middle = (times.Min() + times.Max()) / 2;
        return Array.ConvertAll(times, time => (middle - time) / repetition);
    }

    internal static void Shift(SliceStack stack, double[] shifts, CancellationToken cancellation)
    {
        double[][] kernels = Array.ConvertAll(shifts, Kernel);
        stack.Transform((slice, rows) => Convolve(rows, kernels[slice]), cancellation);
    }

    private static double[] Kernel(double shift)
    {
        static double Weight(double x) =>
            Math.Abs(x) >= RadiusVolumes ? 0 : x == 0 ? 1 : double.SinPi(x) / (Math.PI * x) * (1 + double.CosPi(x / RadiusVolumes));
        double[] weights = [.. Enumerable.Range(-RadiusVolumes, 2 * RadiusVolumes + 1).Select(k => Weight(k - shift))];
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        return weights;
    }

    /// <summary>The first and last volumes are extended. Results wait in a ring until the row that they replace is no longer read.</summary>
    private static void Convolve(double[][] rows, double[] kernel)
    {
        double[][] waiting = [.. Enumerable.Range(0, RadiusVolumes + 1).Select(_ => new double[rows[0].Length])];
        for (int t = 0; t < rows.Length + waiting.Length; t++)
        {
            double[] sum = waiting[t % waiting.Length];
            if (t >= waiting.Length)
            {
                sum.CopyTo(rows[t - waiting.Length], 0);
            }

            Array.Clear(sum);
            for (int k = 0; k < kernel.Length && t < rows.Length; k++)
            {
                sum.Add(rows[Math.Clamp(t + k - RadiusVolumes, 0, rows.Length - 1)], kernel[k]);
            }
        }
    }
}
