using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Models;

/// <summary>Orientation distributions in spherical harmonics, from one shell of a scan.</summary>
public static class OdfModel
{
    internal const int QBallOrder = 4;
    private const int VoxelsPerTask = 512;

    /// <summary>The diffusion ODF by analytical Q-ball imaging (Descoteaux 2007).</summary>
    public static OdfResult QBall(
        DiffusionScan scan, OdfOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new OdfOptions();
        scan = scan.Acquired();
        var design = new ShellDesign(scan, options.Shell, options.Order ?? QBallOrder);
        var solver = new QBallSolver(design, options.Regularisation);
        var result = new OdfResult(scan.Series.Grid, design.Order, [], design.Warnings);
        return Fill(result, solver, design, scan.BrainMask(options.Mask), options, progress.Begin("Fitting Q-ball"), cancellation);
    }

    /// <summary>The fibre ODF by constrained spherical deconvolution (Tournier 2007).</summary>
    public static OdfResult Deconvolve(
        DiffusionScan scan, OdfOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new OdfOptions();
        scan = scan.Acquired();
        var design = new ShellDesign(scan, options.Shell, options.Order);
        Volume<byte> mask = scan.BrainMask(options.Mask);
        IReadOnlyList<double> response = options.Response
            ?? FibreResponse.Estimate(scan, design, mask, TensorModel.Fit(scan, new TensorOptions { Mask = mask }, progress, cancellation));
        var solver = new DeconvolutionSolver(design, response);
        var result = new OdfResult(scan.Series.Grid, design.Order, response, design.Warnings);
        return Fill(result, solver, design, mask, options, progress.Begin("Deconvolving"), cancellation);
    }

    private static OdfResult Fill<TSolver>(
        OdfResult result, TSolver solver, ShellDesign design, Volume<byte> mask, OdfOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
        where TSolver : struct, IOdfSolver
    {
        int[] voxels = mask.Voxels();
        var finder = new PeakFinder(design.Order, options.PeakThreshold);
        Parallelism.ForRanges(voxels.Length, FillRange, VoxelsPerTask, cancellation);
        return result;

        void FillRange(int start, int end)
        {
            double[] coefficients = new double[design.Size];
            var peaks = new Vector3[PeakFinder.MostPeaks];
            foreach (int voxel in voxels.AsSpan(start..end))
            {
                if (design.Project(voxel, coefficients))
                {
                    solver.Solve(coefficients);
                    finder.Find(coefficients, peaks);
                    result.Set(voxel, coefficients, peaks);
                }
            }

            progress.Report("", (double)end / voxels.Length);
        }
    }
}
