using System.Numerics.Tensors;
using Gyrus.Imaging;

namespace Gyrus.Diffusion.Models;

/// <summary>Mean images and masks of a diffusion scan.</summary>
internal static class ScanExtensions
{
    public static Volume<float> MeanUnweighted(this DiffusionScan scan) => scan.Series.Frames.Mean(Shells.Unweighted(scan.Gradients));

    public static Volume<float> MeanWeighted(this DiffusionScan scan) => scan.Series.Frames.Mean(Shells.Weighted(scan.Gradients));

    public static Volume<float> Mean(this IReadOnlyList<Volume<float>> frames, int[] chosen)
    {
        var mean = new Volume<float>(frames[0].Grid);
        foreach (int frame in chosen)
        {
            TensorPrimitives.MultiplyAdd(frames[frame].WithoutMissing().Data, 1f / chosen.Length, mean.Data, mean.Data);
        }

        return mean;
    }

    /// <summary>The user's mask on the scan's grid, or else one found from the data.</summary>
    public static Volume<byte> BrainMask(this DiffusionScan scan, Volume<byte>? given)
    {
        Volume<byte> mask = given?.PlacedOn(scan.Series.Grid) ?? BrainFinder.Find(scan.MeanWeighted().WithoutExtremes());
        return mask.CountInside() > 0 ? mask : throw new InputException("no brain was found in the scan; give a mask.");
    }

    /// <summary>The indices of a mask's voxels.</summary>
    public static int[] Voxels(this Volume<byte> mask)
    {
        int[] voxels = new int[mask.CountInside()];
        for (int i = 0, found = 0; found < voxels.Length; i++)
        {
            voxels[found] = i;
            found += mask.Data[i] != 0 ? 1 : 0;
        }

        return voxels;
    }

    public static Series<float> NewSeries(this Grid grid, int frames) => new(Enumerable.Range(0, frames).Select(_ => new Volume<float>(grid)));
}
