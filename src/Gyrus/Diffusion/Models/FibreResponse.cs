using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Models;

/// <summary>Estimates the signal of one fibre bundle from the voxels whose tensors are most like a line.</summary>
internal static class FibreResponse
{
    private const int MostVoxels = 300;
    private const double LargestShare = 0.1;

    /// <summary>A voxel this many times as bright as most holds a fault, and would outweigh all the others.</summary>
    private const float ExtremeRatio = 5;

    /// <summary>Zonal harmonic coefficients of degree 0, 2, 4 …, as MRtrix3's response files hold them.</summary>
    public static double[] Estimate(DiffusionScan scan, ShellDesign design, Volume<byte> mask, TensorResult tensors)
    {
        float[] zonal = new float[design.Order / 2 + 1];
        var fit = new LeastSquares(zonal.Length);
        foreach (int voxel in SingleFibreVoxels(scan, mask, tensors))
        {
            foreach (int volume in design.Volumes.Where(volume => float.IsFinite(scan.Series.Frames[volume].Data[voxel])))
            {
                double cosine = scan.Gradients.Directions[volume].Dot(tensors.DirectionAt(voxel));
                double[] basis = Harmonics.At(new Vector3D(0, 0, cosine), design.Order);
                for (int i = 0; i < zonal.Length; i++)
                {
                    zonal[i] = (float)basis[Harmonics.Zonal(2 * i)];
                }

                fit.Add(zonal, scan.Series.Frames[volume].Data[voxel]);
            }
        }

        return fit.TrySolve() is [> 0, ..] response
            ? response
            : throw new InputException(
                "the mask holds too little anisotropic tissue to estimate a fibre response; give a response or another mask.");
    }

    /// <summary>Noise at the brain's edge mimics high anisotropy, so the rim and the dimmest voxels are left out.</summary>
    private static IEnumerable<int> SingleFibreVoxels(DiffusionScan scan, Volume<byte> mask, TensorResult tensors)
    {
        Volume<byte> core = mask.Erode(mask.Grid.Spacing.Smallest);
        Volume<float> signal = scan.MeanWeighted();
        float dim = Quantiles.Sample(signal.Data, mask.Data)[0.25];
        float extreme = ExtremeRatio * Quantiles.Sample(signal.Data, mask.Data)[0.75];
        int[] candidates = Array.FindAll(
            (core.CountInside() >= MostVoxels ? core : mask).Voxels(), voxel => signal.Data[voxel] >= dim && signal.Data[voxel] <= extreme);
        return candidates.OrderByDescending(Linearity).Take(Math.Clamp((int)(LargestShare * candidates.Length), 1, MostVoxels));

        double Linearity(int voxel) => tensors.TensorAt(voxel).Eigenvalues() is { Z: > 0 } values ? 1 - values.Y / values.X : 0;
    }
}
