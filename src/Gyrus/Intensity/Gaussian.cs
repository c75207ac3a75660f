using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Separable Gaussian smoothing, with edge voxels extended. Widths are standard deviations.</summary>
internal static class Gaussian
{
    public const double FwhmPerSigma = 2.3548200450309493;

    /// <summary>In voxels. Only a wrong header asks for more, and the kernel grows with the width.</summary>
    private const double WidestSigma = 1000;

    /// <summary>A smoothed copy; the width is in millimetres.</summary>
    public static Volume<float> Smooth(Volume<float> volume, double sigma)
    {
        Vector3D spacing = volume.Grid.Spacing;
        return Smoothed(volume, new Vector3D(sigma / spacing.X, sigma / spacing.Y, sigma / spacing.Z));
    }

    /// <summary>Smooths with a width in voxels for each axis; zero leaves an axis alone.</summary>
    public static void SmoothInPlace(Volume<float> volume, Vector3D sigmaVoxels) =>
        Convolve(volume, HalfKernel(sigmaVoxels.X), HalfKernel(sigmaVoxels.Y), HalfKernel(sigmaVoxels.Z));

    /// <summary>As <see cref="SmoothInPlace"/>, but missing voxels stay missing and count for nothing in their neighbours' averages.</summary>
    public static void SmoothPresentInPlace(Volume<float> volume, Vector3D sigmaVoxels)
    {
        Volume<float> sums = volume.WithoutMissing();
        SmoothInPlace(sums, sigmaVoxels);
        if (sums == volume)
        {
            return;
        }

        (Volume<float> weights, float[] data) = (Volume<float>.Uninitialised(volume.Grid), volume.Data);
        for (int i = 0; i < data.Length; i++)
        {
            weights.Data[i] = float.IsFinite(data[i]) ? 1 : 0;
        }

        SmoothInPlace(weights, sigmaVoxels);
        for (int i = 0; i < data.Length; i++)
        {
            data[i] = float.IsFinite(data[i]) ? sums.Data[i] / weights.Data[i] : float.NaN;
        }
    }

    /// <summary>Resamples onto a coarser grid, after smoothing away what that grid cannot hold.</summary>
    public static Volume<float> Downsample(Volume<float> volume, Grid coarse) => AntiAliased(volume, coarse).LinearOn(coarse, outside: null);

    /// <summary>A copy on the same grid, without the detail that a coarser one cannot hold.</summary>
    public static Volume<float> AntiAliased(Volume<float> volume, Grid coarse) => Smoothed(volume, AntiAliasingWidths(volume.Grid, coarse));

    /// <summary>The widths in the fine grid's voxels that take out the detail that a coarser one cannot hold.</summary>
    public static Vector3D AntiAliasingWidths(Grid fine, Grid coarse)
    {
        Affine toFine = fine.WorldToVoxel * coarse.VoxelToWorld;
        double Sigma(int axis) =>
            0.4 * Math.Sqrt(Math.Max(0, Math.Pow(new Vector3D(toFine[axis, 0], toFine[axis, 1], toFine[axis, 2]).Length, 2) - 1));
        return new Vector3D(Sigma(0), Sigma(1), Sigma(2));
    }

    /// <summary>Convolves in place with a symmetric kernel on each axis, given from its centre outwards.</summary>
    public static void Convolve(Volume<float> volume, float[] alongX, float[] alongY, float[] alongZ) =>
        SeparableFilter<Convolution>.Apply(volume, volume, alongX, alongY, alongZ);

    public static float[] HalfKernel(double sigma)
    {
        if (sigma < 0.2)
        {
            return [1];
        }

        sigma = Math.Min(sigma, WidestSigma);
        double[] weights = [.. Enumerable.Range(0, (int)(3 * sigma + 0.5) + 1).Select(i => Math.Exp(-0.5 * i * i / (sigma * sigma)))];
        double total = 2 * weights.Sum() - 1;
        return [.. weights.Select(weight => (float)(weight / total))];
    }

    private static Volume<float> Smoothed(Volume<float> volume, Vector3D sigmaVoxels)
    {
        var result = Volume<float>.Uninitialised(volume.Grid);
        SeparableFilter<Convolution>.Apply(volume, result, HalfKernel(sigmaVoxels.X), HalfKernel(sigmaVoxels.Y), HalfKernel(sigmaVoxels.Z));
        return result;
    }

    private readonly struct Convolution : IFilterRule
    {
        public static float Weigh(float value, float tap) => value * tap;

        public static Vector<float> Weigh(Vector<float> value, float tap) => value * tap;

        public static float Join(float first, float second) => first + second;

        public static Vector<float> Join(Vector<float> first, Vector<float> second) => first + second;
    }
}
