using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>
/// The sum of r·|r|, where r is the weighted correlation in the window around each block, and its exact derivative (Cachier and Pennec 2000).
/// Voxels of zero weight enter no window. A pair that ignores the sign gets the sum of r².
/// </summary>
internal sealed class LocalCorrelation(WorkingLevel level) : Metric(level)
{
    /// <summary>Added to the fixed variance, so that noise in flat regions is not matched. Intensities run from 0 to 1.</summary>
    private const float FixedFloor = 5e-4f;

    /// <summary>Kept small, since a floor on the moving variance rewards pulling edges into flat windows.</summary>
    private const float MovingFloor = 5e-5f;

    /// <summary>The weights of a block and of its neighbour on an axis: a window about five voxels wide.</summary>
    private static readonly float[] Window = [1, 0.6f];

    private readonly Blocks blocks = level.Blocks;
    private readonly Volume<float> mass = new(level.Blocks.Coarse), perWeight = new(level.Blocks.Coarse);
    private readonly Volume<float> fixedMean = new(level.Blocks.Coarse), perFixedVariance = new(level.Blocks.Coarse);
    private readonly Volume<float> first = new(level.Blocks.Coarse), second = new(level.Blocks.Coarse), third = new(level.Blocks.Coarse);

    public override void Weigh(Volume<float> weights)
    {
        base.Weigh(weights);
        Array.Clear(mass.Data);
        Parallelism.For(blocks.Coarse.SizeZ, slice =>
        {
            for (int line = 0; line < blocks.Z * blocks.Fine.SizeY; line++)
            {
                (int z, int y) = Math.DivRem(line, blocks.Fine.SizeY);
                blocks.Gather(weights.Vectors(y, slice * blocks.Z + z), mass.Vectors(y / blocks.Y, slice));
            }

            mass.Slice(slice).CopyTo(perWeight.Slice(slice));
            SumMoments(Level.Fixed, slice);
        });
        SumWindows(perWeight, first, second);
        Parallelism.For(blocks.Coarse.SizeZ, z =>
        {
            Span<Vector<float>> scale = perWeight.Vectors(z), mean = fixedMean.Vectors(z), perVariance = perFixedVariance.Vectors(z);
            Span<Vector<float>> sums = first.Vectors(z), squares = second.Vectors(z);
            for (int i = 0; i < scale.Length; i++)
            {
                scale[i] = Vector<float>.One / (scale[i] + new Vector<float>(1e-6f));
                mean[i] = sums[i] * scale[i];
                perVariance[i] = Vector<float>.One / (squares[i] * scale[i] - mean[i] * mean[i] + new Vector<float>(FixedFloor));
            }
        });
    }

    public override double Evaluate(Volume<float> warped, Volume<float> derivative)
    {
        Parallelism.For(blocks.Coarse.SizeZ, slice => SumMoments(warped, slice));
        SumWindows(first, second, third);
        double total = Parallelism.Map(blocks.Coarse.SizeZ, Correlate).Sum();
        SumWindows(first, second, third);
        Parallelism.For(blocks.Fine.SizeZ, z => Differentiate(warped, derivative, z));
        return total;
    }

    private static void SumWindows(params ReadOnlySpan<Volume<float>> volumes)
    {
        foreach (Volume<float> volume in volumes)
        {
            Gaussian.Convolve(volume, Window, Window, Window);
        }
    }

    /// <summary>Leaves each block's sums of w·m, w·m² and w·m·f in a slice of the three work volumes.</summary>
    private void SumMoments(Volume<float> image, int slice)
    {
        int length = blocks.Fine.SizeX / Vector<float>.Count;
        Span<Vector<float>> rows = new Vector<float>[3 * length];
        Span<Vector<float>> sums = rows[..length];
        Span<Vector<float>> squares = rows.Slice(length, length);
        Span<Vector<float>> products = rows[(2 * length)..];
        Array.ForEach([first, second, third], volume => volume.Slice(slice).Clear());
        for (int row = 0; row < blocks.Coarse.SizeY; row++)
        {
            rows.Clear();
            for (int line = 0; line < blocks.Y * blocks.Z; line++)
            {
                (int y, int z) = (row * blocks.Y + line % blocks.Y, slice * blocks.Z + line / blocks.Y);
                Span<Vector<float>> weight = Weights.Vectors(y, z), target = Level.Fixed.Vectors(y, z), values = image.Vectors(y, z);
                for (int i = 0; i < values.Length; i++)
                {
                    Vector<float> weighted = weight[i] * values[i];
                    sums[i] += weighted;
                    squares[i] += weighted * values[i];
                    products[i] += weighted * target[i];
                }
            }

            blocks.Gather(sums, first.Vectors(row, slice));
            blocks.Gather(squares, second.Vectors(row, slice));
            blocks.Gather(products, third.Vectors(row, slice));
        }
    }

    /// <summary>Replaces a slice's sums by a, b and c, where a window's derivative by a voxel within it is w·(a·f − b·m + c).</summary>
    private double Correlate(int z)
    {
        Span<Vector<float>> a = first.Vectors(z), b = second.Vectors(z), c = third.Vectors(z), weight = mass.Vectors(z);
        Span<Vector<float>> scale = perWeight.Vectors(z), targetMean = fixedMean.Vectors(z), perTargetVariance = perFixedVariance.Vectors(z);
        Vector<float> total = default;
        for (int i = 0; i < a.Length; i++)
        {
            Vector<float> mean = a[i] * scale[i], covariance = c[i] * scale[i] - mean * targetMean[i];
            Vector<float> perVariance = Vector<float>.One / (b[i] * scale[i] - mean * mean + new Vector<float>(MovingFloor));
            Vector<float> slope = weight[i] * (Level.Pair.IgnoresSign ? covariance : Vector.Abs(covariance)) * perVariance
                * perTargetVariance[i];
            total += slope * covariance;
            a[i] = slope * scale[i] * 2;
            b[i] = a[i] * covariance * perVariance;
            c[i] = b[i] * mean - a[i] * targetMean[i];
        }

        return Vector.Sum(total);
    }

    private void Differentiate(Volume<float> warped, Volume<float> derivative, int z)
    {
        int length = blocks.Fine.SizeX / Vector<float>.Count;
        Span<Vector<float>> rows = new Vector<float>[3 * length], a = rows[..length], b = rows.Slice(length, length), c = rows[(2 * length)..];
        for (int y = 0; y < blocks.Fine.SizeY; y++)
        {
            if (y % blocks.Y == 0)
            {
                blocks.Spread(first.Vectors(y / blocks.Y, z / blocks.Z), a);
                blocks.Spread(second.Vectors(y / blocks.Y, z / blocks.Z), b);
                blocks.Spread(third.Vectors(y / blocks.Y, z / blocks.Z), c);
            }

            Span<Vector<float>> weight = Weights.Vectors(y, z);
            Span<Vector<float>> target = Level.Fixed.Vectors(y, z);
            Span<Vector<float>> moving = warped.Vectors(y, z);
            Span<Vector<float>> result = derivative.Vectors(y, z);
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = weight[i] * (target[i] * a[i] - moving[i] * b[i] + c[i]);
            }
        }
    }
}
