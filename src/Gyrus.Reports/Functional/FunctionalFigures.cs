using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.InPlane;

namespace Gyrus.Reports.Functional;

/// <summary>Plots of motion, breathing and connectivity.</summary>
internal static class FunctionalFigures
{
    private const int ShownBreaths = 15;

    /// <summary>The mean over each volume's slices, with their standard deviation as a band.</summary>
    public static Picture Motion(IReadOnlyList<IReadOnlyList<SliceShift>> shifts)
    {
        PlotLine Line(string name, Func<SliceShift, double> part)
        {
            double[] means = [.. shifts.Select(slices => slices.Average(part))];
            double[] spread = [.. shifts.Select((slices, t) => Math.Sqrt(slices.Average(shift => Math.Pow(part(shift) - means[t], 2))))];
            return new PlotLine(name, Count(shifts.Count), means, spread);
        }

        return Plots.Lines(
            [Line("x (mm)", shift => shift.X), Line("y (mm)", shift => shift.Y), Line("turn (degrees)", shift => shift.Degrees)],
            "Volume",
            "Correction");
    }

    public static Picture Change(CleaningResult cleaning)
    {
        double[] volumes = Count(cleaning.Change.Acquired.Length);
        return Plots.Lines(
            [new PlotLine("as acquired", volumes, cleaning.Change.Acquired), new PlotLine("regressed", volumes, cleaning.Change.Regressed)],
            "Volume",
            "Change from the volume before (%)");
    }

    /// <summary>The scan's first breaths, with their peaks.</summary>
    public static Picture Breaths(BreathingResult breathing)
    {
        double[] peaks = [.. breathing.PeakSeconds.Take(ShownBreaths)];
        double margin = 30 / breathing.BreathsPerMinute, hertz = breathing.Trace.Hertz;
        double[] times = [.. Count((int)((peaks[^1] - peaks[0] + 2 * margin) * hertz)).Select(sample => peaks[0] - margin + sample / hertz)];
        PlotLine Line(string name, double[] at) => new(name, at, [.. at.Select(time => breathing.Trace.At(time - breathing.StartSeconds))]);
        return Plots.Lines([Line("breathing", times), Line("peaks", peaks)], "Seconds from the first volume", "Signal less its baseline");
    }

    public static Picture BreathingRate(BreathingResult breathing)
    {
        IReadOnlyList<double> peaks = breathing.PeakSeconds;
        var rate = new PlotLine("rate", [.. peaks.Skip(1)], [.. peaks.Zip(peaks.Skip(1), (earlier, later) => 60 / (later - earlier))]);
        return Plots.Lines([rate], "Seconds from the first volume", "Breaths a minute");
    }

    /// <summary>The diagonal is left grey, and does not set the scale.</summary>
    public static Picture Matrix(double[,] values, IReadOnlyList<Label> regions, string unit)
    {
        const double SaturatedShare = 0.002;
        double[,] shown = Rows.Table(regions.Count, regions.Count, (row, column) => row == column ? double.NaN : values[row, column]);
        double reach = Quantiles.Sample([.. shown.Cast<double>().Select(value => (float)Math.Abs(value))])[1 - SaturatedShare];
        bool signed = shown.Cast<double>().Any(value => value < 0);
        string[] names = [.. regions.Select(region => CircleGraph.Short(region.Name))];
        return Plots.Matrix(shown, unit, names, names, reach > 0 ? (signed ? -reach : 0, reach) : (-1, 1));
    }

    private static double[] Count(int length) => [.. Enumerable.Range(0, length).Select(index => (double)index)];
}
