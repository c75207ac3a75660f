using Gyrus.Numerics;
using ScottPlot;

namespace Gyrus.Reports;

/// <summary>Charts for reports.</summary>
internal static class Plots
{
    private const int Width = 760, Height = 420, Bins = 60, MostLegendEntries = 12, MostNamedRows = 50, MostMarkers = 30;

    static Plots() => Fonts.FontResolvers.Insert(0, new BuiltInFont());

    /// <summary>The first chart takes a third of a second to load and compile its code, which a pipeline can spend beside its work.</summary>
    public static void WarmUp() => Lines([new PlotLine("a", [0, 1], [0, 1]), new PlotLine("b", [0, 1], [1, 0])], "x", "y");

    /// <summary>Counts the finite values between their 0.1th and 99.9th percentiles.</summary>
    public static Picture Histogram(IEnumerable<float> values, string xLabel, string yLabel = "Count")
    {
        float[] finite = [.. values.Where(float.IsFinite)];
        var spread = Quantiles.Sample(finite);
        double low = spread.Count > 0 ? spread[0.001] : 0, high = spread[0.999] > low ? spread[0.999] : low + 1, step = (high - low) / Bins;
        if (finite.All(float.IsInteger))
        {
            // Bins that held unequal numbers of whole values would look like a comb.
            (low, step) = (Math.Floor(low) - 0.5, Math.Ceiling((high - low + 1) / Bins));
        }

        var counts = new double[Bins];
        foreach (float value in finite.Where(value => value >= low && value <= high))
        {
            counts[Math.Min((int)((value - low) / step), Bins - 1)]++;
        }

        using Plot plot = Start(xLabel, yLabel);
        Color fill = plot.Add.GetNextColor();
        plot.Add.Bars(counts.Take((int)((high - low) / step) + 1).Select((count, bin) =>
            new Bar { Position = low + (bin + 0.5) * step, Size = step * 0.9, Value = count, FillColor = fill, LineWidth = 0 }).ToArray());
        plot.Axes.Margins(bottom: 0);
        return Finish(plot, Width, Height);
    }

    public static Picture Lines(IEnumerable<PlotLine> lines, string xLabel, string yLabel)
    {
        using Plot plot = Start(xLabel, yLabel);
        PlotLine[] all = [.. lines];
        Array.ForEach(all, line => Add(plot, line));
        plot.Legend.IsVisible = false;
        if (all.Length is > 1 and <= MostLegendEntries)
        {
            plot.ShowLegend(Edge.Right);
        }

        return Finish(plot, Width, Height);
    }

    /// <summary>
    /// Shows the first row at the top. Names label the rows and columns if there is room for them. With a range, from −x or from 0 to x,
    /// negative values are blue, positive ones red, and missing values are grey.
    /// </summary>
    public static Picture Matrix(
        double[,] values, string unit, IReadOnlyList<string>? rowNames = null, IReadOnlyList<string>? columnNames = null,
        (double Low, double High)? range = null)
    {
        // A heat map cannot be made of values that are all missing.
        bool isBlank = !values.Cast<double>().Any(double.IsFinite);
        using Plot plot = Start(isBlank ? "All values are missing" : "", "");
        if (isBlank)
        {
            return Finish(plot, Width, Height);
        }

        var map = plot.Add.Heatmap(values);
        if (range is var (low, high))
        {
            map.Colormap = (low < 0 ? ColourMap.Diverging : ColourMap.Reds).Ramp;
            (map.ManualRange, map.NaNCellColor) = (new(low, high), Colors.Silver);
        }

        (int rows, int columns) = (values.GetLength(0), values.GetLength(1));
        map.Rectangle = new CoordinateRect(-0.5, columns - 0.5, -0.5, rows - 0.5);
        plot.Add.ColorBar(map).Label = unit;
        plot.Axes.Left.TickGenerator = Ticks(rowNames, rows, row => rows - 1 - row);
        plot.Axes.Bottom.TickGenerator = Ticks(columnNames, columns, column => column);
        if (columnNames is { Count: > 0 and <= MostNamedRows })
        {
            (plot.Axes.Bottom.TickLabelStyle.Rotation, plot.Axes.Bottom.TickLabelStyle.Alignment) = (-90, Alignment.MiddleRight);
            plot.Axes.Bottom.MinimumSize = Math.Min(20 + 7 * columnNames.Max(name => name.Length), 240);
        }

        plot.HideGrid();
        plot.Axes.Margins(0, 0);
        int height = Math.Clamp(200 + 14 * rows, Height, Width);
        return Finish(plot, Width + 100, range is null ? height : height + (int)plot.Axes.Bottom.MinimumSize);
    }

    private static ScottPlot.TickGenerators.NumericManual Ticks(IReadOnlyList<string>? names, int count, Func<int, double> position)
    {
        bool named = names is { Count: <= MostNamedRows };
        int[] shown = [.. Enumerable.Range(0, count).Where(i => named || i % (count / 12 + 1) == 0)];
        return new([.. shown.Select(position)], [.. shown.Select(i => named ? names![i] : $"{i + 1}")]);
    }

    private static void Add(Plot plot, PlotLine line)
    {
        int[] known = [.. Enumerable.Range(0, line.X.Length).Where(i => double.IsFinite(line.X[i] + line.Y[i]))];
        double[] x = [.. known.Select(i => line.X[i])];
        var curve = plot.Add.Scatter(x, known.Select(i => line.Y[i]).ToArray());
        (curve.LegendText, curve.LineWidth, curve.MarkerSize) = (line.Name, 2, known.Length <= MostMarkers ? 6 : 0);
        if (line.Spread is { } spread && known.Length > 1)
        {
            double[] Edge(int sign) => [.. known.Select(i => line.Y[i] + (double.IsFinite(spread[i]) ? sign * spread[i] : 0))];
            var band = plot.Add.FillY(x, Edge(-1), Edge(1));
            (band.FillColor, band.LineWidth) = (curve.Color.WithAlpha(0.18), 0);
        }
    }

    private static Plot Start(string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.XLabel(xLabel, 14);
        plot.YLabel(yLabel, 14);
        return plot;
    }

    private static Picture Finish(Plot plot, int width, int height) =>
        Picture.Paint(width, height, PictureFormat.Png, canvas => plot.Render(canvas, width, height));
}
