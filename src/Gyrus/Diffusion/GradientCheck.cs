using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion;

/// <summary>
/// Finds flipped or swapped gradient axes. With the right table, a step along a voxel's fibre leads to a voxel with the same fibre
/// (after the fibre coherence index of Schilling 2019); with a wrong one it leads out of the bundle.
/// </summary>
public static class GradientCheck
{
    private const int MostVoxels = 4000;

    /// <summary>The voxels with the highest FA, as a share of the mask, are the ones judged.</summary>
    private const double AnisotropicShare = 0.3;

    /// <summary>How many standard errors, and what share of its coherence, an arrangement must gain to be preferred to a simpler one.</summary>
    private const double LeastStandardErrors = 5, LeastGain = 0.02;

    private const float ReachVoxels = 2;

    /// <summary>Tries every order and sign of the .bvec axes.</summary>
    /// <param name="scan">The scan with the table to check.</param>
    /// <param name="mask">The brain, on any grid; by default it is found from the data.</param>
    /// <param name="progress">Receives each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GradientCheckResult Run(
        DiffusionScan scan, Volume<byte>? mask = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        // The mended table must fit the image as it is stored, with any derived volumes.
        GradientTable whole = scan.Gradients;
        scan = scan.Acquired();
        Shells.RequireTensor(scan.Gradients);
        mask = scan.BrainMask(mask);
        return Judge(whole, TensorModel.Fit(scan, new TensorOptions { Mask = mask }, progress, cancellation), mask);
    }

    /// <summary>Rearranging the table only rearranges each tensor, so one fit serves all 24 trials.</summary>
    internal static GradientCheckResult Judge(GradientTable table, TensorResult tensors, Volume<byte> mask)
    {
        Affine toWorld = GradientFile.FslToWorld(mask.Grid);
        Affine InWorld(AxisArrangement arrangement) => toWorld * arrangement.Matrix * toWorld.Transposed();
        float least = Quantiles.Sample(tensors.Fa.Data, mask.Data)[1 - AnisotropicShare];
        int[] candidates = Array.FindAll(mask.Voxels(), voxel => tensors.Fa.Data[voxel] >= least);
        int[] voxels = [.. candidates.Where((_, i) => i % (candidates.Length / MostVoxels + 1) == 0)];
        float[][] scores = Array.ConvertAll(AxisArrangement.All, arrangement => Coherence(tensors, voxels, InWorld(arrangement)));
        double[] means = Array.ConvertAll(scores, score => (double)TensorPrimitives.Sum<float>(score) / Math.Max(score.Length, 1));

        int best = Array.IndexOf(means, means.Max());
        int chosen = Array.FindIndex(scores, score => !IsClearlyBetter(scores[best], score));
        return new GradientCheckResult(
            [.. AxisArrangement.All.Select((arrangement, i) => (Axes: arrangement.ToString(), Coherence: means[i]))
                .OrderByDescending(row => row.Coherence)],
            chosen == 0 ? null : AxisArrangement.All[chosen].Fault,
            chosen == 0 ? table : table.Rotated(InWorld(AxisArrangement.All[chosen])));
    }

    private static float[] Coherence(TensorResult tensors, int[] voxels, Affine arrangement)
    {
        Grid grid = tensors.Fa.Grid;
        var locator = new VoxelLocator(grid);
        Matrix4x4 toStep = (grid.WorldToVoxel * arrangement).ToMatrix();
        float[] scores = new float[voxels.Length];
        for (int i = 0; i < voxels.Length; i++)
        {
            (int x, int y, int z) = grid.Position(voxels[i]);
            Vector3 fibre = tensors.DirectionAt(voxels[i]), step = Vector3.Normalize(Vector3.TransformNormal(fibre, toStep)) * ReachVoxels;
            for (int side = -1; side <= 1; side += 2)
            {
                if (locator.IndexOf(new Vector3(x, y, z) + step * side) is >= 0 and var other && tensors.Fa.Data[other] > 0)
                {
                    float cosine = Vector3.Dot(fibre, tensors.DirectionAt(other)), square = cosine * cosine;
                    scores[i] += square * square * MathF.Min(tensors.Fa.Data[other] / tensors.Fa.Data[voxels[i]], 1) / 2;
                }
            }
        }

        return scores;
    }

    private static bool IsClearlyBetter(float[] better, float[] worse)
    {
        (double sum, double squares, double total) = (0, 0, 0);
        for (int i = 0; i < better.Length; i++)
        {
            double gain = better[i] - worse[i];
            (sum, squares, total) = (sum + gain, squares + gain * gain, total + better[i]);
        }

        return sum > LeastStandardErrors * Math.Sqrt(Math.Max(squares - sum * sum / better.Length, 0)) && sum > LeastGain * total;
    }
}
