using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>
/// Evens out a <see cref="TissueScale"/> image, so that grey matter is 1 and white matter 2 in every neighbourhood.
/// This follows what a single bias field cannot: myelinated cortex, and contrast that varies with the transmit field.
/// </summary>
internal static class LocalTissueLevels
{
    private const double BlockMillimetres = 4, WhiteSigmaMillimetres = 8, GreySigmaMillimetres = 8;
    private const int Rounds = 3;

    /// <summary>The weight in voxels for each block of the nominal level, which takes over where a tissue is absent.</summary>
    private const float NominalWeight = 0.002f;

    /// <param name="scale">The image on a grid of cubic voxels.</param>
    /// <param name="usable">Where cortex and white matter may be sampled.</param>
    public static Volume<float> Flatten(Volume<float> scale, Volume<byte> usable)
    {
        Volume<float> flat = scale.Clone();
        int block = Math.Max((int)Math.Round(BlockMillimetres / scale.Grid.Spacing.X), 1);
        for (int round = 0; round < Rounds; round++)
        {
            (Volume<float> grey, Volume<float> white) = Measure(scale, flat, usable, block);
            Parallelism.For(scale.Grid.SizeZ, z => Rescale(scale, grey, white, block, z, flat));
        }

        return flat;
    }

    private static (Volume<float> Grey, Volume<float> White) Measure(Volume<float> scale, Volume<float> flat, Volume<byte> usable, int block)
    {
        Grid grid = scale.Grid;
        int Blocks(int size) => (size + block - 1) / block;
        Grid coarse = grid.Derive(Blocks(grid.SizeX), Blocks(grid.SizeY), Blocks(grid.SizeZ), Affine.Scaling(new Vector3D(block, block, block)));
        Volume<float>[] sums = [new(coarse), new(coarse)], counts = [new(coarse), new(coarse)];
        Parallelism.For(coarse.SizeZ, slab =>
        {
            (float[] values, int row, int slice) = (flat.Data, grid.SizeX, grid.SliceLength);
            for (int z = Math.Max(slab * block, 1); z < Math.Min((slab + 1) * block, grid.SizeZ - 1); z++)
            {
                for (int i = z * slice; i < (z + 1) * slice; i++)
                {
                    if (usable.Data[i] != 0 && values[i] is > 0.5f and < 2.8f && TissueScale.Classify(values[i]) is var tissue
                        && IsFlanked(values, i, 1, tissue) && IsFlanked(values, i, row, tissue) && IsFlanked(values, i, slice, tissue))
                    {
                        (int x, int y, _) = grid.Position(i);
                        sums[tissue - 1][x / block, y / block, slab] += scale.Data[i];
                        counts[tissue - 1][x / block, y / block, slab]++;
                    }
                }
            }
        });
        float nominal = NominalWeight * block * block * block;
        return (Level(sums[0], counts[0], GreySigmaMillimetres, 1, nominal), Level(sums[1], counts[1], WhiteSigmaMillimetres, 2, nominal));
    }

    private static bool IsFlanked(float[] values, int index, int step, byte tissue) =>
        TissueScale.Classify(values[index - step]) == tissue && TissueScale.Classify(values[index + step]) == tissue;

    private static Volume<float> Level(Volume<float> sum, Volume<float> count, double sigma, float nominal, float nominalWeight)
    {
        (sum, count) = (Gaussian.Smooth(sum, sigma), Gaussian.Smooth(count, sigma));
        return new Volume<float>(
            sum.Grid, [.. sum.Data.Zip(count.Data, (total, weight) => (total + nominal * nominalWeight) / (weight + nominalWeight))]);
    }

    private static void Rescale(Volume<float> scale, Volume<float> grey, Volume<float> white, int block, int z, Volume<float> flat)
    {
        (LinearSampler greyLevel, LinearSampler whiteLevel) = (new(grey), new(white));
        float[] greyRow = new float[grey.Grid.SizeX + 1], whiteRow = new float[grey.Grid.SizeX + 1];
        float InBlocks(int voxel) => (voxel + 0.5f) / block - 0.5f;
        for (int y = 0; y < scale.Grid.SizeY; y++)
        {
            for (int x = 0; x < greyRow.Length; x++)
            {
                var point = new Vector3(x, InBlocks(y), InBlocks(z));
                (greyRow[x], whiteRow[x]) = (greyLevel.At(point), whiteLevel.At(point));
            }

            Span<float> source = scale.Row(y, z), target = flat.Row(y, z);
            for (int x = 0; x < source.Length; x++)
            {
                float position = float.MaxNative(InBlocks(x), 0);
                int cell = (int)position;
                float g = float.Lerp(greyRow[cell], greyRow[cell + 1], position - cell);
                float w = float.Lerp(whiteRow[cell], whiteRow[cell + 1], position - cell);
                target[x] = source[x] < g ? source[x] / g : 1 + (source[x] - g) / float.MaxNative(w - g, 0.3f);
            }
        }
    }
}
