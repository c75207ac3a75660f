using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>How sharp and how noisy a brain on the <see cref="TissueScale"/> is.</summary>
/// <param name="EdgeWidth">The standard deviation, in mm, of the Gaussian that gives a step the slope seen between grey and white.</param>
/// <param name="Noise">The standard deviation of white matter about its local mean, as a share of the step from grey to white matter.</param>
internal readonly record struct ScanQuality(double EdgeWidth, double Noise)
{
    /// <summary>The noise that the scan had before any was removed.</summary>
    public double RawNoise { get; init; } = Noise;

    private const int Stride = 7;

    /// <summary>
    /// Noise is taken between points this far apart, in mm, so that interpolation and filtering, which tie neighbours, do not hide it.
    /// </summary>
    private const double NoiseLag = 2;

    /// <param name="scale">The image on cubic voxels.</param>
    /// <param name="usable">Where cortex and white matter may be measured.</param>
    public static ScanQuality Measure(Volume<float> scale, Volume<byte> usable) => new(EdgeWidthOf(scale, usable), NoiseOf(scale, usable));

    private static double EdgeWidthOf(Volume<float> scale, Volume<byte> usable)
    {
        float[] s = scale.Data;
        int row = scale.Grid.SizeX, slice = scale.Grid.SliceLength;
        List<float> slopes = [];
        for (int i = slice; i < s.Length - slice; i += Stride)
        {
            if (usable.Data[i] != 0 && s[i] is > 1.4f and < 1.6f)
            {
                slopes.Add(new Vector3(s[i + 1] - s[i - 1], s[i + row] - s[i - row], s[i + slice] - s[i - slice]).Length() / 2);
            }
        }

        return scale.Grid.Spacing.X / (Math.Sqrt(2 * Math.PI) * Quantiles.Of(slopes).Median);
    }

    /// <summary>The noise alone, from the difference between a voxel and the mean of six around it, where those lie deep in white matter.</summary>
    public static double NoiseOf(Volume<float> scale, Volume<byte> usable)
    {
        const double MedianOfHalfNormal = 0.6745;
        const float DeepWhite = 1.9f;
        float[] s = scale.Data, smooth = Gaussian.Smooth(scale, NoiseLag).Data;
        int x = Math.Max((int)Math.Round(NoiseLag / scale.Grid.Spacing.X), 1), y = x * scale.Grid.SizeX, z = x * scale.Grid.SliceLength;
        List<float> differences = [];
        for (int i = z; i < s.Length - z; i += Stride)
        {
            if (usable.Data[i] != 0 && smooth[i] > DeepWhite)
            {
                differences.Add(MathF.Abs(s[i] - (s[i - x] + s[i + x] + s[i - y] + s[i + y] + s[i - z] + s[i + z]) / 6));
            }
        }

        return differences.Count == 0 ? 0 : Quantiles.Of(differences).Median / MedianOfHalfNormal / Math.Sqrt(1 + 1.0 / 6);
    }
}
