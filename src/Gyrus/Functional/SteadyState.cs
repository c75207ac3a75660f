using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>Finds, by their mean signal, volumes that do not belong with the rest. All regions share them, so they correlate all.</summary>
internal static class SteadyState
{
    /// <summary>The first volumes are compared with this many, over which drift is small. A series shorter than the second is not judged.</summary>
    private const int ComparedVolumes = 60, FewestVolumes = 10;

    /// <summary>The first volume is unsteady if it is off by this many standard deviations and this share of the signal.</summary>
    private const double FirstDeviations = 6, FirstShare = 0.01;

    /// <summary>The same for each volume that follows an unsteady one.</summary>
    private const double LaterDeviations = 3, LaterShare = 0.003;

    /// <summary>A volume elsewhere is a stray, such as a noise scan, if it is off by this share of the signal too.</summary>
    private const double StrayShare = 0.3;

    /// <summary>The standard deviation of normal values over their median absolute deviation.</summary>
    private const double DeviationPerMedian = 1.4826;

    public static double[] Levels(IReadOnlyList<Volume<float>> frames) =>
        Parallelism.Map(frames.Count, frame => (double)TensorPrimitives.Average<float>(frames[frame].WithoutMissing().Data));

    /// <summary>The number of volumes at the start that precede the steady state.</summary>
    public static int Unsteady(double[] levels)
    {
        double[] start = [.. levels.Take(ComparedVolumes)];
        return levels.Length >= FewestVolumes && Outliers(start, FirstDeviations, FirstShare)[0]
            ? Outliers(start, LaterDeviations, LaterShare).TakeWhile(isOff => isOff).Count()
            : 0;
    }

    /// <summary>Warnings for a series that is used as it is.</summary>
    public static IEnumerable<string> Doubts(double[] levels)
    {
        int unsteady = Unsteady(levels);
        if (unsteady > 0)
        {
            yield return $"{First(unsteady)} before the steady state, which raises all correlations. Discard so many: "
                + "'gyrus fmri run' does, and so can 'gyrus image extract'.";
        }

        int[] strays = [.. Outliers(levels, FirstDeviations, StrayShare).Index()
            .Skip(unsteady).Where(volume => volume.Item).Select(volume => volume.Index)];
        if (strays.Length > 0 && levels.Length >= FewestVolumes && levels.All(level => level >= 0))
        {
            yield return $"{strays.Length} of the volumes, from number {strays[0] + 1} on, are far brighter or darker than the rest, as noise scans "
                + "are, which raises all correlations; remove them with 'gyrus image extract'.";
        }
    }

    public static string First(int count) => count == 1 ? "The first volume comes" : $"The first {count} volumes come";

    private static bool[] Outliers(double[] levels, double deviations, double share)
    {
        double usual = Quantiles.Of(levels.Select(level => (float)level)).Median;
        double deviation = DeviationPerMedian * Quantiles.Of(levels.Select(level => (float)Math.Abs(level - usual))).Median;
        return Array.ConvertAll(levels, level => Math.Abs(level - usual) > Math.Max(deviations * deviation, share * Math.Abs(usual)));
    }
}
