using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Models;

/// <summary>The diffusion tensor (Basser 1994), by iterated weighted least squares on the log signal (Veraart 2013).</summary>
public static class TensorModel
{
    private const int VoxelsPerTask = 4096;

    /// <summary>Fits a tensor to each voxel, from all volumes.</summary>
    public static TensorResult Fit(
        DiffusionScan scan, TensorOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new TensorOptions();
        progress.Report("Fitting tensors");
        scan = scan.Acquired();
        var design = new TensorDesign(scan.Gradients);
        int[] voxels = (options.Mask is null ? WithSignal(scan) : scan.BrainMask(options.Mask)).Voxels();
        float[][] frames = [.. scan.Series.Frames.Select(frame => frame.Data)];
        var result = new TensorResult(scan.Series.Grid);
        Parallelism.ForRanges(
            voxels.Length,
            (start, end) => new TensorFitter(design, options.Reweightings).Fit(frames, voxels.AsSpan(start..end), result),
            VoxelsPerTask,
            cancellation);
        return result;
    }

    private static Volume<byte> WithSignal(DiffusionScan scan)
    {
        var mask = new Volume<byte>(scan.Series.Grid);
        foreach (int volume in Shells.Unweighted(scan.Gradients))
        {
            (float[] signal, byte[] inside) = (scan.Series.Frames[volume].Data, mask.Data);
            for (int i = 0; i < inside.Length; i++)
            {
                inside[i] |= signal[i] > 0 ? (byte)1 : (byte)0;
            }
        }

        return mask;
    }
}
