namespace Gyrus.Reports;

/// <summary>Colours, as 0xRRGGBB, that stand out on a grey image.</summary>
internal static class Palette
{
    public const int Red = 0xff4136, Yellow = 0xffdc00, Blue = 0x3fa9ff, Green = 0x2ecc40, White = 0xf0f0f0;

    /// <summary>A pixel as 0xAARRGGBB.</summary>
    public static uint Pixel(int colour, double opacity = 1) => (uint)(Math.Clamp(opacity, 0, 1) * 255) << 24 | (uint)colour & 0xffffff;

    /// <summary>The colour of three channels from 0 to 1.</summary>
    public static int FromChannels(float red, float green, float blue) => Level(red) << 16 | Level(green) << 8 | Level(blue);

    private static int Level(float channel) => Math.Clamp((int)(channel * 255 + 0.5f), 0, 255);
}
