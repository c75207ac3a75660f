using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity.Noise;

/// <summary>The low end of a magnitude image's histogram, where air follows a Rayleigh distribution whose mode is the noise's σ.</summary>
internal sealed class AirHistogram
{
    private const int LargestSample = 400_000, BinsPerMode = 10, FewestBins = 15, MostBins = 35, BrummerBins = 20;
    private const double GoldenFraction = 0.6180339887498949;
    private readonly float[] sorted;
    private readonly double start;

    /// <summary>Zeros are left out, since scanners and masks write them where nothing was measured.</summary>
    public AirHistogram(Volume<float> image)
    {
        int stride = image.Data.Length / LargestSample | 1;
        sorted = [.. Enumerable.Range(0, image.Data.Length / stride).Select(i => image.Data[i * stride])
            .Where(value => value > 0 && float.IsFinite(value))];
        RadixSort.Sort(sorted);
        if (sorted.Length == 0)
        {
            return;
        }

        // Stored whole numbers are spread evenly over their rounding intervals, so that bins of any width are fair.
        float quantum = sorted.Zip(sorted.Skip(1), (a, b) => b - a).Where(gap => gap > 0).DefaultIfEmpty().Min();
        quantum = Math.Min(quantum, sorted[0]);
        sorted = [.. sorted.Select((value, i) => (float)(value + quantum * (i * GoldenFraction % 1 - 0.5)))];
        RadixSort.Sort(sorted);
        start = quantum / 2;
        double lowest = sorted[sorted.Length / 100];
        Mode = Enumerable.Range(0, 400).Select(i => lowest * Math.Pow(1.03, i)).MaxBy(level => Between(level / 2, level * 1.5) / level);
    }

    /// <summary>Roughly where the values are densest; 0 if none is positive.</summary>
    public double Mode { get; }

    /// <summary>A level that air seldom exceeds. It assumes no distribution, so it also suits images combined from many coils.</summary>
    public double Ceiling
    {
        get
        {
            int count = Between(0, 2.5 * Mode);
            return count == 0 ? 0 : sorted[count / 2] + 4 * (sorted[count / 2] - sorted[count / 6]);
        }
    }

    /// <summary>Least squares between the histogram, up to twice its mode, and a scaled Rayleigh density (Brummer 1993).</summary>
    public double LeastSquaresSigma() => Minimise(Counts(BrummerBins), (counts, shares) =>
        -Math.Pow(counts.Zip(shares, (count, share) => count * share).Sum(), 2) / shares.Sum(share => share * share));

    /// <summary>Maximum likelihood on the first bins (Sijbers 2007), for the number of bins that leaves the least deviance for each.</summary>
    public double LikeliestSigma() => Enumerable.Range(0, (MostBins - FewestBins) / 5 + 1).Select(i => Counts(FewestBins + 5 * i))
        .Select(counts => (Counts: counts, Sigma: Minimise(counts, Deviance)))
        .MinBy(fit => Deviance(fit.Counts, Shares(fit.Sigma, fit.Counts.Length)) / (fit.Counts.Length - 2)).Sigma;

    /// <summary>The share of the values, up to twice the mode, that would have to move for them to follow a Rayleigh distribution.</summary>
    public double Misfit(double sigma)
    {
        double[] counts = Counts(BrummerBins);
        return counts.Zip(Shares(sigma, BrummerBins), (count, share) => Math.Abs(count / counts.Sum() - share)).Sum() / 2;
    }

    private static double Deviance(double[] counts, double[] shares)
    {
        double total = counts.Sum();
        return 2 * counts.Zip(shares, (count, share) => count > 0 ? count * Math.Log(count / (total * share)) : 0).Sum();
    }

    /// <summary>Golden-section search within a factor of three of the mode.</summary>
    private double Minimise(double[] counts, Func<double[], double[], double> cost)
    {
        (double low, double high) = (Mode / 3, Mode * 3);
        for (int step = 0; step < 24; step++)
        {
            double left = high - GoldenFraction * (high - low), right = low + GoldenFraction * (high - low);
            (low, high) = cost(counts, Shares(left, counts.Length)) < cost(counts, Shares(right, counts.Length)) ? (low, right) : (left, high);
        }

        return (low + high) / 2;
    }

    private double Edge(int bin) => start + bin * Mode / BinsPerMode;

    private double[] Counts(int bins) => [.. Enumerable.Range(0, bins).Select(bin => (double)Between(Edge(bin), Edge(bin + 1)))];

    private double[] Shares(double sigma, int bins)
    {
        double Beyond(int bin) => Math.Exp(-0.5 * Math.Pow(Edge(bin) / sigma, 2));
        return [.. Enumerable.Range(0, bins).Select(bin => (Beyond(bin) - Beyond(bin + 1)) / (Beyond(0) - Beyond(bins)))];
    }

    private int Between(double low, double high)
    {
        int Rank(double value) => Array.BinarySearch(sorted, (float)value) is var found && found < 0 ? ~found : found;
        return Rank(high) - Rank(low);
    }
}
