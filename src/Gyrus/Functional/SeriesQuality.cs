using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>Summaries of a series over time.</summary>
internal static class SeriesQuality
{
    public static Volume<float> Mean(IReadOnlyList<Volume<float>> frames)
    {
        var mean = new Volume<float>(frames[0].Grid);
        for (int t = 0; t < frames.Count; t++)
        {
            // A running mean, as a float32 sum of thousands of volumes would lose the last ones' digits.
            TensorPrimitives.Lerp(mean.Data, frames[t].Data, 1f / (t + 1), mean.Data);
        }

        return mean;
    }

    public static Volume<float> TemporalSnr(IReadOnlyList<Volume<float>> frames, Volume<float> mean, int freedom)
    {
        (float[] squares, float[] difference) = (new float[mean.Data.Length], new float[mean.Data.Length]);
        foreach (Volume<float> frame in frames)
        {
            TensorPrimitives.Subtract(frame.Data, mean.Data, difference);
            TensorPrimitives.MultiplyAdd(difference, difference, squares, squares);
        }

        for (int i = 0; i < squares.Length; i++)
        {
            squares[i] = squares[i] > 0 ? mean.Data[i] / MathF.Sqrt(squares[i] / freedom) : 0;
        }

        return new Volume<float>(mean.Grid, squares);
    }

    /// <summary>DVARS (Power 2012) in percent of the tissue's mean; NaN for the first volume.</summary>
    public static double[] Change(IReadOnlyList<Volume<float>> frames, Volume<byte> tissue)
    {
        byte[] inside = tissue.NearestOn(frames[0].Grid).Data;
        return Parallelism.Map(frames.Count, t =>
        {
            (float[] now, float[] before) = (frames[t].Data, frames[Math.Max(t - 1, 0)].Data);
            double squares = 0, sum = 0, count = 0;
            for (int i = 0; i < inside.Length; i++)
            {
                if (inside[i] != 0 && now[i] - before[i] is var change && float.IsFinite(change))
                {
                    (squares, sum, count) = (squares + change * change, sum + now[i], count + 1);
                }
            }

            return t > 0 ? 100 * Math.Sqrt(squares * count) / sum : double.NaN;
        });
    }
}
