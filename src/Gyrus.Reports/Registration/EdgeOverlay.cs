using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using SkiaSharp;

namespace Gyrus.Reports.Registration;

/// <summary>The strongest edges of an image: where the second derivative along the gradient changes sign (Haralick 1984).</summary>
internal sealed class EdgeOverlay(Volume<float> image, int colour) : LineOverlay(colour)
{
    private const double SmoothingVoxels = 1, LeastSmoothingPixels = 1.5;

    /// <summary>An edge is drawn if its slope is this share of that of the slice's steepest edges.</summary>
    private const float WeakestShare = 0.15f;

    protected override List<SKPoint> Segments(Grid slice)
    {
        Volume<float> values = image.LinearOn(slice, float.NaN).Clone(), bend = new(slice), slope = new(slice);
        double sigma = Math.Max(LeastSmoothingPixels, SmoothingVoxels * image.Grid.Spacing.Smallest / slice.Spacing.X);
        Gaussian.SmoothPresentInPlace(values, new Vector3D(sigma, sigma, 0));
        (float[] v, int row) = (values.Data, slice.SizeX);
        for (int y = 1; y + 1 < slice.SizeY; y++)
        {
            for (int i = y * row + 1; i < (y + 1) * row - 1; i++)
            {
                (float dx, float dy) = (v[i + 1] - v[i - 1], v[i + row] - v[i - row]);
                float twist = (v[i + row + 1] - v[i + row - 1] - v[i - row + 1] + v[i - row - 1]) / 2;
                slope.Data[i] = MathF.Sqrt(dx * dx + dy * dy);
                bend.Data[i] = dx * dx * (v[i + 1] - 2 * v[i] + v[i - 1]) + dx * dy * twist + dy * dy * (v[i + row] - 2 * v[i] + v[i - row]);
            }
        }

        float steep = Quantiles.Of(slope.Data.Where((_, i) => i % 13 == 0))[0.99];
        return Isoline(bend.Masked(slope.Above(WeakestShare * steep), float.NaN), 0);
    }
}
