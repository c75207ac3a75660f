using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity.Bias;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Estimates and removes the smooth multiplicative field that coils leave in an image.</summary>
public static class BiasCorrection
{
    private const string Step = "Correcting the bias field";
    private const float ExtrapolationFactor = 1.25f;
    private const double SuspectVariationGain = 1.15;

    /// <summary>Fits the field to the positive voxels under the mask, and divides the whole image by it.</summary>
    public static BiasResult Correct(
        Volume<float> image, BiasOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new BiasOptions();
        if (options is not { Levels: >= 1 and <= BiasOptions.MostLevels, Degree: >= 1 and <= BiasOptions.MostDegree }
            || options.Classes is < 1 or > BiasOptions.MostClasses)
        {
            throw new InputException("bias correction takes 1 to 6 levels, a degree from 1 to 6 and 1 to 8 classes.");
        }

        progress = progress.Begin(Step);
        Volume<float> ordinary = image.WithoutExtremes();
        Volume<byte> mask = options.Mask is null ? DefaultMask(ordinary) : Foreground.Placed(options.Mask, image.Grid);
        var samples = new BiasSamples(ordinary, mask);
        SmoothField model = options.Method == BiasMethod.Mico
            ? new Mico(samples, options.Classes).Fit(options.Degree, cancellation)
            : N4.Fit(samples, options.Levels, progress, cancellation);
        float[] gains = samples.Gather(model.On(samples.Positions)), corrected = [.. samples.Values.Zip(gains, (value, gain) => value / gain)];
        var field = new Volume<float>(image.Grid, model.On(samples.ImagePositions));
        Limit(field.Data, gains.Min() / ExtrapolationFactor, gains.Max() * ExtrapolationFactor, corrected.Average() / samples.Values.Average());
        (double before, double after) = (Variation(samples.Values), Variation(corrected));
        return new BiasResult(image, field, mask)
        {
            VariationBefore = before,
            VariationAfter = after,
            Warnings = after > SuspectVariationGain * before + 1e-3
                ? ["bias correction made the image less uniform; check the field, and give a mask of the brain alone."]
                : [],
        };
    }

    private static Volume<byte> DefaultMask(Volume<float> image) =>
        Foreground.Bright(image) is var mask && Foreground.SplitsTissue(mask, image) ? image.Above(0f) : ConnectedComponents.Largest(mask);

    /// <summary>Far from the mask nothing holds the model, so it is kept near the range that it has inside.</summary>
    private static void Limit(float[] field, float least, float most, float scale) => Parallelism.ForRanges(field.Length, (start, end) =>
    {
        Span<float> part = field.AsSpan(start..end);
        TensorPrimitives.Clamp(part, least, most, part);
        TensorPrimitives.Multiply(part, scale, part);
    });

    private static double Variation(float[] values) => TensorPrimitives.StdDev<float>(values) / values.Average();
}
