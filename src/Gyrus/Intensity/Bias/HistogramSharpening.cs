using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;

namespace Gyrus.Intensity.Bias;

/// <summary>The step that N3 and N4 share (Sled 1998): a bias field blurs the histogram of log intensities, so deconvolve it.</summary>
internal static class HistogramSharpening
{
    private const int Bins = 200, Padded = 512, First = (Padded - Bins) / 2;
    private const double BlurFwhm = 0.15, WienerNoise = 0.01;

    /// <summary>Each log intensity v less E[u | v], the expected value of its unblurred self.</summary>
    public static void FindResiduals(float[] logs, float[] residuals)
    {
        float least = TensorPrimitives.Min(logs), width = (TensorPrimitives.Max(logs) - least) / (Bins - 1);
        if (width < 1e-7f)
        {
            Array.Clear(residuals);
            return;
        }

        var counts = new double[Padded];
        foreach (float log in logs)
        {
            float place = First + (log - least) / width;
            int bin = float.ConvertToIntegerNative<int>(place);
            counts[bin] += bin + 1 - place;
            counts[bin + 1] += place - bin;
        }

        float[] shifts = Shifts(counts, BlurFwhm / Gaussian.FwhmPerSigma / width);
        for (int i = 0; i < logs.Length; i++)
        {
            float place = First + (logs[i] - least) / width;
            int bin = float.ConvertToIntegerNative<int>(place);
            residuals[i] = width * float.Lerp(shifts[bin], shifts[bin + 1], place - bin);
        }
    }

    /// <summary>v − E[u | v] at each bin, in bins.</summary>
    private static float[] Shifts(double[] counts, double sigma)
    {
        double[] blur = [.. Enumerable.Range(0, Padded).Select(k => Math.Exp(-2 * Math.Pow(Math.PI * sigma * Math.Min(k, Padded - k) / Padded, 2)))];
        double[] sharp = [.. Filter(counts, [.. blur.Select(gain => gain / (gain * gain + WienerNoise))]).Select(count => Math.Max(count, 0))];
        double[] mass = Filter(sharp, blur), moment = Filter([.. sharp.Select((count, bin) => count * bin)], blur);
        return [.. Enumerable.Range(0, Padded).Select(bin => mass[bin] > 1e-6 ? (float)(bin - moment[bin] / mass[bin]) : 0)];
    }

    private static double[] Filter(double[] signal, double[] gains)
    {
        Complex[] spectrum = Array.ConvertAll(signal, value => (Complex)value);
        Fourier.Forward(spectrum);
        for (int k = 0; k < Padded; k++)
        {
            spectrum[k] *= gains[k];
        }

        Fourier.Inverse(spectrum);
        return Array.ConvertAll(spectrum, value => value.Real);
    }
}
