using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>
/// Finds the voxel size that a scan was acquired at, before the scanner or a program interpolated it. Interpolation adds no fine
/// detail, and no fine noise either; so fourth differences between neighbours are small beside those over twice the distance.
/// </summary>
internal static class TrueDetail
{
    private const int MostSamples = 40_000;

    /// <summary>White noise has a ratio of 1, and real scans of 0.25 to 0.55. Doubling the voxels of a scan about halves it.</summary>
    private const double WholeRatio = 0.33;

    /// <summary>The ratio cannot tell larger factors apart.</summary>
    private const double LargestFactor = 3;

    /// <summary>The spacing along each axis that would hold all of an image's detail within a mask, in millimetres.</summary>
    public static Vector3D Spacing(Volume<float> image, Volume<byte> mask)
    {
        double Along(int axis) => image.Grid.Spacing[axis] * Factor(Ratio(image, mask, image.Grid.Stride(axis)));
        return new Vector3D(Along(0), Along(1), Along(2));
    }

    private static double Factor(double ratio) => ratio < WholeRatio ? Math.Min(WholeRatio / ratio, LargestFactor) : 1;

    private static double Ratio(Volume<float> image, Volume<byte> mask, int step)
    {
        float[] s = image.Data;
        float Fourth(int i, int lag) => MathF.Abs(s[i - 2 * lag] + s[i + 2 * lag] - 4 * (s[i - lag] + s[i + lag]) + 6 * s[i]);
        List<float> near = [], far = [];
        int stride = (mask.CountInside() / MostSamples) | 1;
        for (int i = 4 * step; i < s.Length - 4 * step; i += stride)
        {
            if (mask.Data[i] != 0)
            {
                near.Add(Fourth(i, step));
                far.Add(Fourth(i, 2 * step));
            }
        }

        // The lower half of each is the flat tissue, where noise outweighs anatomy.
        static double LowerMean(List<float> values) => values.Order().Take(values.Count / 2).DefaultIfEmpty().Average();
        return LowerMean(near) / LowerMean(far);
    }
}
