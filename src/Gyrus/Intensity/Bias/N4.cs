using System.Numerics.Tensors;

namespace Gyrus.Intensity.Bias;

/// <summary>N4 (Tustison 2010): sharpen the histogram, approximate what is left with a cubic B-spline, and repeat on finer splines.</summary>
internal static class N4
{
    private const int MostIterations = 100;

    /// <summary>A level ends when a step changes the log field by less than this standard deviation.</summary>
    private const float Tolerance = 3e-4f;

    public static SmoothField Fit(BiasSamples samples, int levels, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        var field = new SmoothField(isLogarithm: true);
        float[] logs = Array.ConvertAll(samples.Values, MathF.Log);
        for (int level = 0; level < levels; level++)
        {
            progress.Report("N4", (double)level / levels);
            int[] spans = [.. Enumerable.Range(0, 3)
                .Select(axis => Math.Max(1, (int)Math.Round((1 << level) * samples.Extent[axis] / samples.Extent.Largest)))];
            double[] Splines(int axis, double position) => CubicSplines(position, spans[axis]);
            field.Add(Splines, FitLevel(samples, logs, Splines, cancellation));
        }

        return field;
    }

    /// <summary>
    /// The approximation of Lee, Wolberg and Shin (1997): a control point is Σ w²·(w·r / Σₖ wₖ²) / Σ w² over the samples' residuals r.
    /// On a lattice both sums split by axis. What is fitted is taken off <paramref name="logs"/>.
    /// </summary>
    private static float[] FitLevel(BiasSamples samples, float[] logs, Func<int, double, double[]> splines, CancellationToken cancellation)
    {
        TensorBasis Weighted(Func<double, double, double> weight) => new(samples.Positions, (axis, position) =>
        {
            double[] values = splines(axis, position);
            return [.. values.Select(value => weight(value, values.Sum(other => other * other)))];
        });

        TensorBasis basis = Weighted((w, _) => w), numerator = Weighted((w, squares) => w * w * w / squares);
        float[] support = Weighted((w, _) => w * w).Project(samples.Scatter([.. logs.Select(_ => 1f)]));
        TensorPrimitives.Max(support, 1e-20f, support);
        float[] total = new float[basis.Count], lattice = new float[basis.LatticeCount];
        float[] residuals = new float[logs.Length], scattered = new float[basis.LatticeCount], change = new float[logs.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            HistogramSharpening.FindResiduals(logs, residuals);
            float[] step = numerator.Project(samples.Scatter(residuals, scattered));
            TensorPrimitives.Divide(step, support, step);
            TensorPrimitives.Add(total, step, total);
            Array.Clear(lattice);
            basis.AddTo(lattice, step);
            samples.Gather(lattice, change);
            TensorPrimitives.Subtract(logs, change, logs);
            if (TensorPrimitives.StdDev<float>(change) < Tolerance)
            {
                break;
            }
        }

        return total;
    }

    private static double[] CubicSplines(double position, int spans) => [.. Enumerable.Range(-1, spans + 3).Select(knot =>
        Math.Abs(position * spans - knot) switch
        {
            < 1 and var d => (4 - 6 * d * d + 3 * d * d * d) / 6,
            < 2 and var d => Math.Pow(2 - d, 3) / 6,
            _ => 0,
        })];
}
