using ScottPlot;

namespace Gyrus.Reports;

/// <summary>A ramp of 256 colours.</summary>
internal sealed class ColourMap
{
    private readonly int[] colours;

    private ColourMap(IColormap ramp) =>
        (Ramp, colours) = (ramp, [.. Enumerable.Range(0, 256).Select(level => (int)(ramp.GetColor(level / 255.0).ARGB & 0xffffff))]);

    public static ColourMap Viridis { get; } = new(new ScottPlot.Colormaps.Viridis());

    public static ColourMap Spectrum { get; } = new(new ScottPlot.Colormaps.Turbo());

    public static ColourMap Heat { get; } = Through("#a00000", "#ff4000", "#ffc800", "#ffffc0");

    public static ColourMap Diverging { get; } = Through("#1f4fb0", "#7fb2e5", "#f5f5f5", "#f0946c", "#b01f28");

    public static ColourMap Reds { get; } = Through("#f5f5f5", "#f0946c", "#b01f28");

    public static ColourMap Grey { get; } = Through("#000000", "#ffffff");

    public IColormap Ramp { get; }

    /// <summary>The colour of a value in a range; values beyond it take the ends' colours.</summary>
    public int At(double value, double low, double high) => colours[Math.Clamp((int)((value - low) / (high - low) * 255 + 0.5), 0, 255)];

    private static ColourMap Through(params string[] stops) => new(new ScottPlot.Colormaps.CustomInterpolated([.. stops.Select(Color.FromHex)]));
}
