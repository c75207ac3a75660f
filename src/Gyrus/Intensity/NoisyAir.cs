using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>The air and bone of an MP2RAGE's uniform image, which are not dark but a mid-grey noise that spans the whole range.</summary>
internal static class NoisyAir
{
    /// <summary>As shares of the image's range: the least mean of the noise's finest detail, and the least mean brightness of the air.</summary>
    private const float LeastDetail = 0.04f, DarkestAir = 0.3f;

    /// <summary>The least share of the voxels that are such air.</summary>
    private const double LeastShare = 0.15;

    /// <summary>A voxel is half darkened where the detail around it is this share of the air's.</summary>
    private const float HalfDarkened = 0.4f;

    private const double SmoothingVoxels = 1;
    private const int Block = 4, MostBlocks = 8000;

    /// <summary>
    /// Darkens the air by its noise alone, where there is no second inversion to show it. An image without such air is returned itself.
    /// </summary>
    public static Volume<float> Darkened(Volume<float> image)
    {
        if (Level(image) is not var (black, air))
        {
            return image;
        }

        Grid grid = image.Grid;
        var result = new Volume<float>(grid);
        int reach = grid.SliceLength + grid.SizeX + 1;
        Parallelism.ForRanges(grid.Count - 2 * reach, (start, end) =>
        {
            for (int i = start + reach; i < end + reach; i++)
            {
                // The two cubes that meet at a voxel centre the measure on it.
                result.Data[i] = (Detail(image, i) + Detail(image, i - reach)) / 2;
            }
        });
        Gaussian.SmoothInPlace(result, new Vector3D(1, 1, 1) * SmoothingVoxels);
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float noisiness = result.Data[i] / (HalfDarkened * air), cubed = noisiness * noisiness * noisiness;
                result.Data[i] = i < reach || i >= grid.Count - reach ? 0 : (image.Data[i] - black) / (1 + cubed * cubed);
            }
        });
        return result;
    }

    /// <summary>The image's lowest value and the air's mean detail; null if there is no such air.</summary>
    private static (float Black, float Air)? Level(Volume<float> image)
    {
        Grid grid = image.Grid;
        Quantiles values = Quantiles.Sample(image.Data);
        float black = values[0.002], range = values[0.998] - black;
        int stride = Math.Max((int)Math.Cbrt((double)grid.Count / MostBlocks), 1), count = 0;
        List<float> noisy = [];
        for (int z = 0; z < grid.SizeZ - Block; z += stride)
        {
            for (int y = 0; y < grid.SizeY - Block; y += stride)
            {
                for (int x = 0; x < grid.SizeX - Block; x += stride)
                {
                    (float mean, float detail) = InBlock(image, x, y, z);
                    count++;
                    if (detail > LeastDetail * range && (mean - black) / range is > DarkestAir and < 1 - DarkestAir)
                    {
                        noisy.Add(detail);
                    }
                }
            }
        }

        return noisy.Count > LeastShare * count ? (black, Quantiles.Of(noisy).Median) : null;
    }

    private static (float Mean, float Detail) InBlock(Volume<float> image, int x, int y, int z)
    {
        const int Count = Block * Block * Block;
        float sum = 0, detail = 0;
        for (int k = 0; k < Count; k++)
        {
            int index = image.Grid.Index(x + k % Block, y + k / Block % Block, z + k / (Block * Block));
            sum += image.Data[index];
            detail += Detail(image, index);
        }

        return (sum / Count, detail / Count);
    }

    /// <summary>The finest diagonal Haar coefficient of the cube that starts at a voxel, which edges hardly raise.</summary>
    private static float Detail(Volume<float> image, int index)
    {
        float[] s = image.Data;
        int row = image.Grid.SizeX;
        float Face(int i) => s[i] - s[i + 1] - s[i + row] + s[i + row + 1];
        return MathF.Abs(Face(index) - Face(index + image.Grid.SliceLength)) / MathF.Sqrt(8);
    }
}
