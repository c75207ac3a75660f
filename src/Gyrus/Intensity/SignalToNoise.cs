using Gyrus.Imaging;
using Gyrus.Intensity.Noise;

namespace Gyrus.Intensity;

/// <summary>Measures the noise of a magnitude image without regions drawn by hand.</summary>
public static class SignalToNoise
{
    /// <summary>A first peak that is not this far below the signal is tissue, and one with a larger misfit is not Rayleigh noise.</summary>
    private const double LeastSignalOverMode = 2.5, MostMisfit = 0.15;

    /// <summary>Estimates σ and the signal.</summary>
    public static SnrResult Measure(Volume<float> image, SnrOptions? options = null)
    {
        options ??= new SnrOptions();
        image = image.WithoutExtremes();
        Volume<byte> mask = options.Mask is null ? Foreground.Bright(image) : Foreground.Placed(options.Mask, image.Grid);
        double power = MeanSquare(image, mask);
        double? fromAir = options.Method == NoiseMethod.Tissue ? null : FromAir(image, options.Method, Math.Sqrt(power));
        double sigma = fromAir ?? TissueNoise.Sigma(image, mask, isRician: true);
        List<string> warnings = [];
        if (fromAir is null && options.Method != NoiseMethod.Tissue)
        {
            warnings.Add("the image has no air with Rayleigh noise (it is masked, filtered or from many coils), "
                + "so the noise was measured in the tissue.");
        }

        if (sigma == 0)
        {
            warnings.Add("no noise was found.");
        }

        return new SnrResult(
            Math.Sqrt(Math.Max(power - 2 * sigma * sigma, 0)), sigma, fromAir is null ? NoiseMethod.Tissue : options.Method, warnings);
    }

    private static double? FromAir(Volume<float> image, NoiseMethod method, double signal)
    {
        var air = new AirHistogram(image);
        if (air.Mode == 0 || air.Mode * LeastSignalOverMode > signal)
        {
            return null;
        }

        double sigma = method == NoiseMethod.Brummer ? air.LeastSquaresSigma() : air.LikeliestSigma();
        return air.Misfit(sigma) < MostMisfit && Math.Abs(Math.Log(sigma / air.Mode)) < Math.Log(1.5) ? sigma : null;
    }

    private static double MeanSquare(Volume<float> image, Volume<byte> mask)
    {
        (double sum, int count) = (0, 0);
        for (int i = 0; i < image.Data.Length; i++)
        {
            if (mask.Data[i] != 0 && float.IsFinite(image.Data[i]))
            {
                (sum, count) = (sum + (double)image.Data[i] * image.Data[i], count + 1);
            }
        }

        return count > 0 ? sum / count : 0;
    }
}
