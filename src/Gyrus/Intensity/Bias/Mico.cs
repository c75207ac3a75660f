using System.Numerics.Tensors;
using Gyrus.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Gyrus.Intensity.Bias;

/// <summary>
/// MICO (Li, Gore and Davatzikos 2014): minimises Σₓ Σᵢ uᵢ² (I − b·cᵢ)² in turn over the memberships u, the class values c
/// and the polynomial field b.
/// </summary>
internal sealed class Mico(BiasSamples samples, int classes)
{
    private const int MostIterations = 60, RangeLength = 1 << 13;
    private const float Tolerance = 2e-4f, Ridge = 1e-6f;
    private float[] gains = [.. samples.Values.Select(_ => 1f)];

    /// <summary>Starts with one class and a plane, then raises the degree, lest the classes settle on the shading itself.</summary>
    public SmoothField Fit(int degree, CancellationToken cancellation)
    {
        SmoothField field = FitDegree(1, [1], cancellation);
        var levelled = Quantiles.Of(samples.Values.Zip(gains, (value, gain) => value / gain));
        float[] centres = [.. Enumerable.Range(0, classes).Select(i => levelled[(i + 0.5) / classes])];
        for (int current = 1; current <= degree; current++)
        {
            field = FitDegree(current, centres, cancellation);
        }

        return field;
    }

    private static double[] Legendre(double position, int degree)
    {
        double[] values = [1, 2 * position - 1, .. new double[degree - 1]];
        for (int n = 2; n <= degree; n++)
        {
            values[n] = ((2 * n - 1) * values[1] * values[n - 1] - (n - 1) * values[n - 2]) / n;
        }

        return values;
    }

    private SmoothField FitDegree(int degree, float[] centres, CancellationToken cancellation)
    {
        double[] Single(int axis, double position) => Legendre(position, degree);
        double[] Pairs(int axis, double position) => [.. from a in Single(axis, position) from b in Single(axis, position) select a * b];
        TensorBasis singles = new(samples.Positions, Single), pairs = new(samples.Positions, Pairs);
        float[] coefficients = [], weights = new float[gains.Length], targets = new float[gains.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Classify(centres, weights, targets);
            float[][] sums = Parallelism.Map(
                2, i => i == 0 ? pairs.Project(samples.Scatter(weights)) : singles.Project(samples.Scatter(targets)), cancellation);
            coefficients = Solve(degree, sums[0], sums[1]);
            var lattice = new float[singles.LatticeCount];
            singles.AddTo(lattice, coefficients);
            float[] next = samples.Gather(lattice);
            TensorPrimitives.Max(next, SmoothField.LeastGain, next);
            (float change, gains) = (TensorPrimitives.Distance(next, gains) / MathF.Sqrt(next.Length), next);
            if (change < Tolerance)
            {
                break;
            }
        }

        var field = new SmoothField(isLogarithm: false);
        field.Add(Single, coefficients);
        return field;
    }

    /// <summary>Gives each sample Σ uᵢ²cᵢ² and I·Σ uᵢ²cᵢ, the terms of the field's normal equations, and moves the class values.</summary>
    private void Classify(float[] centres, float[] weights, float[] targets)
    {
        (double[] Moments, double[] Masses)[] parts =
            Parallelism.MapRanges(gains.Length, (start, end) => Classify(centres, weights, targets, start, end), RangeLength);
        for (int k = 0; k < centres.Length; k++)
        {
            double mass = parts.Sum(part => part.Masses[k]);
            centres[k] = mass > 0 ? (float)(parts.Sum(part => part.Moments[k]) / mass) : centres[k];
        }
    }

    private (double[] Moments, double[] Masses) Classify(float[] centres, float[] weights, float[] targets, int start, int end)
    {
        Span<float> closeness = stackalloc float[centres.Length];
        (double[] moments, double[] masses) = (new double[centres.Length], new double[centres.Length]);
        for (int i = start; i < end; i++)
        {
            (float value, float gain, float total, float weight, float target) = (samples.Values[i], gains[i], 0, 0, 0);
            for (int k = 0; k < centres.Length; k++)
            {
                float error = value - gain * centres[k];
                total += closeness[k] = 1 / (error * error + 1e-9f);
            }

            for (int k = 0; k < centres.Length; k++)
            {
                float membership = closeness[k] / total, squared = membership * membership;
                (weight, target) = (weight + squared * centres[k] * centres[k], target + squared * centres[k] * value);
                moments[k] += squared * gain * value;
                masses[k] += squared * gain * gain;
            }

            (weights[i], targets[i]) = (weight, target);
        }

        return (moments, masses);
    }

    /// <summary>Solves for the terms whose degrees add up to at most <paramref name="degree"/>; the others stay zero.</summary>
    private float[] Solve(int degree, float[] pairSums, float[] singleSums)
    {
        int n = degree + 1;
        int Order(int term, int axis) => axis == 0 ? term % n : axis == 1 ? term / n % n : term / n / n;
        int[] terms = [.. Enumerable.Range(0, n * n * n).Where(term => Enumerable.Range(0, 3).Sum(axis => Order(term, axis)) <= degree
            && Enumerable.Range(0, 3).All(axis => Order(term, axis) < samples.Positions[axis].Length))];
        int Pair(int a, int b, int axis) => Order(a, axis) * n + Order(b, axis);
        double Entry(int a, int b) => pairSums[Pair(a, b, 0) + n * n * (Pair(a, b, 1) + n * n * Pair(a, b, 2))] + (a == b ? Ridge * pairSums[0] : 0);
        Vector<double> solution = Matrix<double>.Build.Dense(terms.Length, terms.Length, (i, j) => Entry(terms[i], terms[j]))
            .Solve(Vector<double>.Build.Dense(terms.Length, i => singleSums[terms[i]]));
        return [.. Enumerable.Range(0, n * n * n).Select(term => Array.IndexOf(terms, term) is >= 0 and var i ? (float)solution[i] : 0)];
    }
}
