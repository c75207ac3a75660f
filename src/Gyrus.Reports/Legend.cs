using System.Globalization;
using SkiaSharp;

namespace Gyrus.Reports;

/// <summary>The strip under a figure, filled from left to right with keys and colour bars.</summary>
internal sealed class Legend(SKCanvas canvas, float top)
{
    public const int Height = 32;
    private const float Gap = 8, KeyWidth = 20, BarWidth = 160;
    private readonly HashSet<(ColourMap, double, double, string)> bars = [];
    private float left = Gap;

    public void Key(string name, int colour)
    {
        canvas.Segments([new(left, top + Height / 2), new(left + KeyWidth, top + Height / 2)], colour, 3);
        left += KeyWidth + Gap;
        Text(name, 3 * Gap);
    }

    /// <summary>Overlays of one scale, such as the two hemispheres, share a bar.</summary>
    public void ColourBar(ColourMap colours, double low, double high, string unit)
    {
        if (!bars.Add((colours, low, high, unit)))
        {
            return;
        }

        Text(Short(low), Gap);
        uint[] ramp = [.. Enumerable.Range(0, 256).Select(level => Palette.Pixel(colours.At(level, 0, 255)))];
        canvas.Blend(ramp, ramp.Length, SKRect.Create(left, top + 10, BarWidth, Height - 20));
        left += BarWidth + Gap;
        Text($"{Short(high)} {unit}", 3 * Gap);
    }

    /// <summary>A bar of a round length, near 60 pixels.</summary>
    public void ScaleBar(double millimetresPerPixel)
    {
        double wanted = 60 * millimetresPerPixel, decade = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        double length = decade * (wanted >= 5 * decade ? 5 : wanted >= 2 * decade ? 2 : 1);
        float width = (float)(length / millimetresPerPixel);
        canvas.Segments([new(left, top + Height / 2), new(left + width, top + Height / 2)], Palette.White, 2);
        left += width + Gap;
        Text($"{Short(length)} mm", 3 * Gap);
    }

    private static string Short(double value) => value.ToString(Math.Abs(value) is >= 100 and < 1e6 ? "F0" : "G3", CultureInfo.InvariantCulture);

    private void Text(string text, float gap) => left += canvas.Write(text, left, top + Height / 2 + 5) + gap;
}
