using System.Numerics;

namespace Gyrus.Imaging;

/// <summary>Readies an image for being sampled, averaged or smoothed at some places, and tells what is there that is not signal.</summary>
internal static class SampledSignal
{
    private const int MostPlaces = 20_000;

    /// <summary>A measured image is exactly 0 at fewer than this share of the places.</summary>
    private const double MostZeroShare = 0.05;

    /// <summary>The image with the padding around a slab as missing values. Other zeros, and extreme values, stay and are warned of.</summary>
    /// <param name="image">The image.</param>
    /// <param name="count">The number of places.</param>
    /// <param name="place">The world position of each.</param>
    public static Volume<float> Screened(this Volume<float> image, int count, Func<int, Vector3> place)
    {
        Volume<float> signal = image.WithoutPadding();
        var locator = new VoxelLocator(image.Grid);
        IEnumerable<int> Voxels(int stride) =>
            Enumerable.Range(0, count / stride).Select(i => locator.IndexAt(place(i * stride))).Where(voxel => voxel >= 0);
        int[] sample = [.. Voxels((count / MostPlaces) | 1)];
        if (sample.Count(voxel => image.Data[voxel] == 0 && signal.Data[voxel] != 0) > MostZeroShare * sample.Length)
        {
            InputWarnings.Raise(image.Grid.Source(), "this is a slab padded with zeros; the padding was taken as missing, not as signal.");
        }

        if (sample.Count(voxel => signal.Data[voxel] == 0) > MostZeroShare * sample.Length && !image.IsMaskOrLabels())
        {
            InputWarnings.Raise(
                image.Grid.Source(),
                $"over {MostZeroShare:P0} of the values in use are exactly 0, and count as signal. "
                    + "If those zeros are padding or lie outside a mask, give --ignore-zeros.");
        }

        if (ExtremeVoxels.Find(signal) is { Count: > 0 } extremes && !image.IsMaskOrLabels() && Voxels(1).Any(extremes.ContainsKey))
        {
            InputWarnings.Raise(
                image.Grid.Source(), "a few of the voxels in use hold extreme values, far beyond all others, which distort means; mask them out.");
        }

        return signal;
    }

    /// <summary>A copy in which every zero is missing.</summary>
    public static Volume<float> WithoutZeros(this Volume<float> image) =>
        new(image.Grid, Array.ConvertAll(image.Data, value => value == 0 ? float.NaN : value));
}
