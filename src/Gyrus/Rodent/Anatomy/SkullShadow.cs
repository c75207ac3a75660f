using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>
/// Darkens each voxel towards the least intensity on its way out from the brain's core. The thin dark skull then shades
/// the fat and muscle behind it, so that their edges do not draw the atlas outwards.
/// </summary>
internal static class SkullShadow
{
    private const double ReachMillimetres = 2.5, StepMillimetres = 0.1, DirectionMillimetres = 0.3;

    /// <summary>A full shadow would also hide brain that lies behind a dark tract.</summary>
    private const float Strength = 0.5f;

    /// <summary>The core is 1, and no voxel is brighter.</summary>
    public static Volume<float> Cast(Volume<float> level, Volume<byte> core, double size)
    {
        Grid grid = level.Grid;
        Volume<float> distance = DistanceTransform.ToMask(core), smooth = Gaussian.Smooth(distance, DirectionMillimetres * size), result = new(grid);
        (Vector3 spacing, float step) = ((Vector3)grid.Spacing, (float)(StepMillimetres * size));
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            (LinearSampler image, LinearSampler outward) = (new(level), new(smooth));
            for (int i = start; i < end; i++)
            {
                float way = distance.Data[i], least = way > ReachMillimetres * size ? 0 : 1;
                if (way > 0 && least > 0)
                {
                    (int x, int y, int z) = grid.Position(i);
                    var voxel = new Vector3(x, y, z);
                    outward.At(voxel - new Vector3(0.5f), out Vector3 before);
                    outward.At(voxel + new Vector3(0.5f), out Vector3 after);
                    Vector3 slope = (before + after) / spacing, back = -slope / (slope.Length() + 1e-6f) / spacing;
                    for (float gone = 0; gone < way; gone += step)
                    {
                        least = Math.Min(least, image.At(voxel + back * gone));
                    }
                }

                result.Data[i] = way > 0 ? float.Lerp(Math.Min(1, level.Data[i]), least, Strength) : 1;
            }
        });
        return result;
    }
}
