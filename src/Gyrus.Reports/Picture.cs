using Gyrus.Formats;
using SkiaSharp;

namespace Gyrus.Reports;

internal enum PictureFormat
{
    Png,
    Jpeg,
}

/// <summary>An encoded picture.</summary>
internal sealed record Picture(byte[] Bytes, PictureFormat Format)
{
    private const int JpegQuality = 90, PngEffort = 3;

    public string MediaType => Format == PictureFormat.Png ? "image/png" : "image/jpeg";

    public int Width => SKBitmap.DecodeBounds(Bytes).Width;

    /// <summary>Paints on a black canvas and encodes it.</summary>
    public static Picture Paint(int width, int height, PictureFormat format, Action<SKCanvas> paint)
    {
        using var bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.Black);
        paint(canvas);
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData? encoded = format == PictureFormat.Png
            ? pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Sub, PngEffort))
            : pixels.Encode(new SKJpegEncoderOptions(JpegQuality, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore));
        return new Picture(encoded!.ToArray(), format);
    }

    public void Save(string path) => AtomicFile.WriteBytes(path, Bytes);
}
