using System.Numerics.Tensors;
using Gyrus.Imaging;

namespace Gyrus.Diffusion.Models;

/// <summary>Tells the volumes that a scanner measured from those that it derived and appended, such as trace and ADC images.</summary>
internal static class AcquiredVolumes
{
    /// <summary>A baseline is at least this many times as bright as the weighted volumes, and a trace image as bright as they are.</summary>
    private const double LeastBaselineGain = 1.25;

    /// <summary>Baselines of one scan differ in brightness by less than this factor.</summary>
    private const double MostDrift = 1.5;

    /// <summary>
    /// The scan without derived volumes, which is the scan itself if it has none. A volume with a b-value but no direction that is as
    /// bright as a baseline is one, and gets b = 0.
    /// </summary>
    public static DiffusionScan Acquired(this DiffusionScan scan)
    {
        GradientTable table = scan.Gradients;
        int[] directed = Array.FindAll(Shells.Weighted(table), volume => table.Directions[volume].Length > 0);
        if (directed.Length == 0)
        {
            return scan;
        }

        int[] baselines = Array.FindAll(Shells.Unweighted(table), volume => volume < directed[^1]);
        int[] appended = [.. Shells.Unweighted(table).Except(baselines)];
        int[] undirected = [.. Shells.Weighted(table).Except(directed)];
        if (undirected.Length == 0 && (appended.Length == 0 || baselines.Length == 0))
        {
            return scan;
        }

        double Level(int volume) => Brightness(scan.Series.Frames[volume]);
        double weighted = directed.Average(Level);
        double? known = baselines.Length > 0 ? baselines.Average(Level) : null;
        bool FitsBaselines(int volume) => known is not > 0 || Level(volume) / known is > 1 / MostDrift and < MostDrift;

        // An ADC map can be as bright as a baseline, so with a true baseline at hand only those before the last direction are candidates.
        int[] mislabelled = Array.FindAll(
            undirected, volume => (volume < directed[^1] || known is null) && Level(volume) > LeastBaselineGain * weighted && FitsBaselines(volume));
        int[] derived = [.. undirected.Except(mislabelled).Concat(appended.Where(volume => !FitsBaselines(volume))).Order()];
        return mislabelled.Length + derived.Length == 0 ? scan : Mended(scan, mislabelled, derived);
    }

    private static double Brightness(Volume<float> frame) => TensorPrimitives.SumOfMagnitudes<float>(frame.WithoutMissing().Data);

    private static DiffusionScan Mended(DiffusionScan scan, int[] baselines, int[] derived)
    {
        string? file = scan.Series.Grid.Source();
        if (baselines.Length > 0)
        {
            InputWarnings.Raise(file, $"{Named(baselines)}: there is a b-value but no direction, and the signal of a baseline, so b=0 is taken.");
        }

        if (derived.Length > 0)
        {
            InputWarnings.Raise(
                file,
                $"{Named(derived)}: left out as derived by the scanner, like a trace or ADC image, for having neither a gradient direction "
                    + "nor the signal of a baseline.");
        }

        int[] kept = [.. Enumerable.Range(0, scan.Gradients.Count).Except(derived)];
        var table = new GradientTable(scan.Gradients.BValues.Select((b, volume) => baselines.Contains(volume) ? 0 : b), scan.Gradients.Directions);
        return new DiffusionScan(
            new Series<float>(kept.Select(volume => scan.Series.Frames[volume])) { FrameSeconds = scan.Series.FrameSeconds }, table.Subset(kept));
    }

    private static string Named(int[] volumes) => $"volume{(volumes.Length > 1 ? "s" : "")} {string.Join(", ", volumes)} (counted from 0)";
}
