using System.Numerics;
using System.Runtime.InteropServices;

namespace Gyrus.Diffusion.Models;

/// <summary>Fits as many voxels at once as a vector has lanes. One instance serves one thread.</summary>
internal sealed class TensorFitter(TensorDesign design, int reweightings)
{
    private const int Unknowns = TensorDesign.Unknowns;

    /// <summary>Zero has no logarithm, so signals are raised to this share of the voxel's strongest.</summary>
    private const float WeakestSignal = 1e-3f;

    private readonly Vector<float>[] logs = new Vector<float>[design.Volumes], present = new Vector<float>[design.Volumes];
    private readonly Vector<float>[] normal = new Vector<float>[Unknowns * Unknowns], solution = new Vector<float>[Unknowns];
    private readonly Vector<float>[] weights = new Vector<float>[design.Volumes];

    public void Fit(float[][] frames, ReadOnlySpan<int> voxels, TensorResult result)
    {
        for (int start = 0; start < voxels.Length; start += Vector<float>.Count)
        {
            ReadOnlySpan<int> block = voxels.Slice(start, Math.Min(Vector<float>.Count, voxels.Length - start));
            Load(frames, block);
            for (int pass = 0; pass <= reweightings; pass++)
            {
                if (pass > 0)
                {
                    Reweight();
                }

                Accumulate();
                Solve();
            }

            Store(block, result);
        }
    }

    private void Load(float[][] frames, ReadOnlySpan<int> block)
    {
        Span<float> lanes = MemoryMarshal.Cast<Vector<float>, float>(logs.AsSpan());
        Vector<float> strongest = default;
        for (int volume = 0; volume < frames.Length; volume++)
        {
            for (int lane = 0; lane < block.Length; lane++)
            {
                lanes[volume * Vector<float>.Count + lane] = frames[volume][block[lane]];
            }

            present[volume] = Vector.LessThan<float>(Vector.Abs(logs[volume]), new Vector<float>(float.MaxValue));
            logs[volume] &= present[volume];
            strongest = Vector.MaxNative(strongest, logs[volume]);
        }

        for (int volume = 0; volume < frames.Length; volume++)
        {
            Vector<float> signal = Vector.MaxNative(logs[volume] / strongest, new Vector<float>(WeakestSignal));
            (logs[volume], weights[volume]) = (Vector.Log(signal), (signal * signal) & present[volume]);
        }
    }

    /// <summary>The variance of a log signal is the noise's over the squared signal.</summary>
    private void Reweight()
    {
        Vector<float> least = new(MathF.Log(WeakestSignal));
        for (int volume = 0; volume < weights.Length; volume++)
        {
            Vector<float> predicted = default;
            for (int i = 0; i < Unknowns; i++)
            {
                predicted += solution[i] * design.Rows[volume * Unknowns + i];
            }

            weights[volume] = Vector.Exp(Vector.ClampNative(predicted, least, Vector<float>.One) * 2) & present[volume];
        }
    }

    private void Accumulate()
    {
        Span<Vector<float>> matrix = normal, vector = solution;
        matrix.Clear();
        vector.Clear();
        for (int volume = 0; volume < weights.Length; volume++)
        {
            ReadOnlySpan<float> row = design.Rows.AsSpan(volume * Unknowns, Unknowns);
            for (int i = 0; i < Unknowns; i++)
            {
                Vector<float> weighted = weights[volume] * row[i];
                vector[i] += weighted * logs[volume];
                for (int j = 0; j <= i; j++)
                {
                    matrix[i * Unknowns + j] += weighted * row[j];
                }
            }
        }
    }

    /// <summary>
    /// Gaussian elimination on the lower triangle, which needs no pivoting as the matrix is positive definite. Unlike
    /// <see cref="Numerics.Cholesky"/> it has no branch, so each lane solves the system of another voxel.
    /// </summary>
    private void Solve()
    {
        Span<Vector<float>> matrix = normal, vector = solution;
        for (int k = 0; k < Unknowns; k++)
        {
            for (int i = k + 1; i < Unknowns; i++)
            {
                Vector<float> factor = matrix[i * Unknowns + k] / matrix[k * Unknowns + k];
                vector[i] -= factor * vector[k];
                for (int j = k + 1; j <= i; j++)
                {
                    matrix[i * Unknowns + j] -= factor * matrix[j * Unknowns + k];
                }
            }
        }

        for (int k = Unknowns - 1; k >= 0; k--)
        {
            for (int i = k + 1; i < Unknowns; i++)
            {
                vector[k] -= matrix[i * Unknowns + k] * vector[i];
            }

            vector[k] /= matrix[k * Unknowns + k];
        }
    }

    private void Store(ReadOnlySpan<int> block, TensorResult result)
    {
        Span<float> elements = stackalloc float[6];
        for (int lane = 0; lane < block.Length; lane++)
        {
            float sum = 0;
            for (int i = 0; i < elements.Length; i++)
            {
                sum += elements[i] = solution[i][lane] / design.LargestB;
            }

            if (float.IsFinite(sum) && HasSignal(lane))
            {
                result.Set(block[lane], elements);
            }
        }
    }

    private bool HasSignal(int lane)
    {
        (int measured, bool hasPeak) = (0, false);
        for (int volume = 0; volume < logs.Length; volume++)
        {
            measured += present[volume][lane] != 0 ? 1 : 0;
            hasPeak |= logs[volume][lane] > -1;
        }

        return hasPeak && measured >= Unknowns;
    }
}
