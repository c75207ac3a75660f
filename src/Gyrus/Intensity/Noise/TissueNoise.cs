using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity.Noise;

/// <summary>
/// The noise inside the object, after Coupé 2010: the finest diagonal Haar coefficient of a block of 2 × 2 × 2 voxels holds
/// hardly any anatomy, least of all in the flatter half of the blocks. In thick slices the blocks are 2 × 2.
/// </summary>
internal static class TissueNoise
{
    private const int MostBlocks = 60_000, FewestBlocks = 16;
    private const double MedianOfHalfNormal = 0.6744897501960817;

    /// <summary>σ under a mask on the image's grid; 0 if there is too little to tell.</summary>
    public static double Sigma(Volume<float> image, Volume<byte> mask, bool isRician)
    {
        Block[] blocks = Blocks(image, mask);
        if (blocks.Length < FewestBlocks)
        {
            return 0;
        }

        float steepest = Quantiles.Of(blocks.Select(block => block.Slope)).Median;
        Block[] flat = [.. blocks.Where(block => block.Slope <= steepest)];

        // The median of whole numbers moves in coarse steps, so it only sets the limit for a root mean square.
        double limit = 4 * Quantiles.Of(flat.Select(block => block.Detail))[0.6] / MedianOfHalfNormal;
        double deviation = Math.Sqrt(flat.Where(block => block.Detail <= limit).Average(block => (double)block.Detail * block.Detail));
        return isRician && deviation > 0 ? Rician.Sigma(flat.Average(block => block.Mean), deviation) : deviation;
    }

    private static Block[] Blocks(Volume<float> image, Volume<byte> mask)
    {
        Grid grid = image.Grid;
        Box box = Box.Around(mask);
        int[] sizes = [box.SizeX, box.SizeY, box.SizeZ];
        int[] reach = [.. Neighbourhood.PatchOn(grid).Zip(sizes, (radius, size) => size > 1 ? radius : 0)];
        int[] strides = [.. Enumerable.Range(0, 3).Where(axis => reach[axis] > 0).Select(grid.Stride)];
        int[] corners = [.. Enumerable.Range(0, 1 << strides.Length).Select(corner => strides.Where((_, bit) => (corner >> bit & 1) != 0).Sum())];
        int step = Math.Max(2, (int)Math.Pow((double)mask.CountInside() / MostBlocks, 1.0 / Math.Max(strides.Length, 1)));
        var blocks = new List<Block>();
        for (int z = 0; z < sizes[2] - reach[2]; z += reach[2] > 0 ? step : 1)
        {
            for (int y = 0; y < sizes[1] - reach[1]; y += reach[1] > 0 ? step : 1)
            {
                for (int x = 0; x < sizes[0] - reach[0]; x += reach[0] > 0 ? step : 1)
                {
                    if (Measure(image.Data, mask.Data, grid.Index(box.StartX + x, box.StartY + y, box.StartZ + z), corners) is { } block)
                    {
                        blocks.Add(block);
                    }
                }
            }
        }

        return strides.Length > 1 ? [.. blocks] : [];
    }

    private static Block? Measure(float[] image, byte[] mask, int first, int[] corners)
    {
        (float sum, float detail, Vector3 slope) = (0, 0, default);
        for (int corner = 0; corner < corners.Length; corner++)
        {
            float value = image[first + corners[corner]];
            if (mask[first + corners[corner]] == 0 || !float.IsFinite(value))
            {
                return null;
            }

            var signs = new Vector3(1 - 2 * (corner & 1), 1 - (corner & 2), 1 - (corner & 4) / 2);
            (sum, detail, slope) = (sum + value, detail + value * signs.X * signs.Y * signs.Z, slope + signs * value);
        }

        float steepness = (corners.Length == 8 ? slope : slope with { Z = 0 }).Length();
        return (sum == 0 && detail == 0) || !float.IsFinite(sum + detail + steepness)
            ? null
            : new Block(sum / corners.Length, steepness, Math.Abs(detail) / MathF.Sqrt(corners.Length));
    }

    private readonly record struct Block(float Mean, float Slope, float Detail);
}
