using Gyrus.Imaging;
using Gyrus.Intensity.Noise;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Blockwise non-local means (Coupé 2008) with the Rician correction of Wiest-Daesslé 2008.</summary>
public static class Denoising
{
    private const string Step = "Denoising";

    /// <summary>Interpolation leaves a few negative voxels in a magnitude image; more than this share means that it is not one.</summary>
    private const double MostNegativeShare = 0.02;

    /// <summary>Filters a volume. Missing voxels stay missing, and extreme ones keep their values and lend nothing to others.</summary>
    public static DenoisingResult Denoise(
        Volume<float> image, DenoisingOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new DenoisingOptions();
        if (options is not { Strength: > 0, Sigma: null or >= 0, SearchRadius: >= 1 and <= DenoisingOptions.LargestSearchRadius })
        {
            throw new InputException("denoising takes a positive strength, a noise level of at least 0 and a search radius from 1 to 8.");
        }

        progress = progress.Begin(Step);
        Volume<byte> mask = Usable(image, options);
        Dictionary<int, float> extremes = ExtremeVoxels.Find(image);
        Volume<float> ordinary = ExtremeVoxels.Replaced(image, extremes);
        List<string> warnings = [];
        bool isRician = options.Noise == NoiseModel.Rician;
        if (isRician && image.Below(0f).And(mask).CountInside() > MostNegativeShare * mask.CountInside())
        {
            isRician = false;
            warnings.Add("the image has negative values, so its noise was taken as Gaussian and not Rician.");
        }

        bool isBounded = options.Mask is not null || options.Padding is not null;
        double sigma = options.Sigma ?? TissueNoise.Sigma(ordinary, isBounded || !isRician ? mask : Foreground.Of(ordinary), isRician);
        if (sigma == 0)
        {
            return new DenoisingResult(
                image.Clone(), 0, [.. warnings, "no noise was found, so the image is unchanged; give the noise level if you know it."]);
        }

        var filter = new NonLocalMeans(
            ordinary, mask, new Neighbourhood(image.Grid, options.SearchRadius), (float)sigma, (float)options.Strength, isRician);
        Volume<float> filtered = filter.Run(progress, cancellation);
        foreach (int voxel in extremes.Keys)
        {
            filtered.Data[voxel] = image.Data[voxel];
        }

        return new DenoisingResult(filtered, sigma, warnings);
    }

    /// <summary>Filters each volume of a series on its own.</summary>
    public static IReadOnlyList<DenoisingResult> Denoise(
        Series<float> series, DenoisingOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        int count = series.Frames.Count, done = 0;
        if (count == 1)
        {
            return [Denoise(series.Frames[0], options, progress, cancellation)];
        }

        progress.Report(Step);
        DenoisingResult Frame(int index)
        {
            DenoisingResult result = Denoise(series.Frames[index], options, null, cancellation);
            progress.Report(Step, (double)Interlocked.Increment(ref done) / count);
            return result;
        }

        return Parallelism.Map(count, Frame, cancellation);
    }

    private static Volume<byte> Usable(Volume<float> image, DenoisingOptions options)
    {
        byte[]? chosen = options.Mask is null ? null : Foreground.Placed(options.Mask, image.Grid).Data;
        var mask = new Volume<byte>(image.Grid);
        Parallelism.ForRanges(mask.Data.Length, (start, end) =>
        {
            (float[] values, float padding) = (image.Data, options.Padding ?? float.NaN);
            for (int i = start; i < end; i++)
            {
                mask.Data[i] = (chosen is null || chosen[i] != 0) && float.IsFinite(values[i]) && values[i] != padding ? (byte)1 : (byte)0;
            }
        });
        return mask;
    }
}
