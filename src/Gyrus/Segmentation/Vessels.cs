using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Segmentation.Tubes;

namespace Gyrus.Segmentation;

/// <summary>Finds centre lines of tubes in the Hessian at several scales, and measures each cross-section in the image itself.</summary>
public static class Vessels
{
    private const string Step = "Finding vessels";
    private const double DefaultDiameterVoxels = 12, MostDiameterVoxels = 64, FinestScaleVoxels = 0.7, ScaleRatio = 1.5;

    /// <summary>A round tube answers most strongly at a Gaussian σ of its diameter over √8.</summary>
    private const double DiameterPerScale = 2.83;

    /// <summary>A thin vessel may stand out as far as an extreme voxel does, but is longer than this.</summary>
    private const int WidestSpeckVoxels = 3;

    /// <summary>Segments the vessels and measures their diameters.</summary>
    public static VesselResult Segment(
        Volume<float> image, VesselOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new VesselOptions();
        Grid grid = image.Grid;
        double[] scales = Scales(grid, options);
        progress.Report(Step);
        image = image.WithoutExtremes(WidestSpeckVoxels).WithoutPadding();
        Volume<byte> mask = options.Mask is null ? image.Above(float.NegativeInfinity) : Foreground.Placed(options.Mask, grid);
        Box box = (options.Mask is null ? Box.Of(grid) : Box.Around(mask)).Grow(3 * scales[^1], grid).Within(grid);
        (Volume<float> bright, mask) = (AsBright(image.Crop(box), options.Contrast), mask.Crop(box));
        float range = Range(bright, mask);
        var points = new List<TubePoint>();
        for (int i = 0; i < scales.Length && range > 0; i++)
        {
            var search = new RidgeSearch(bright, mask, (float)scales[i], isFinest: i == 0);
            points.AddRange(search.Run(range, (float)options.Sensitivity, cancellation));
            progress.Report(Step, (i + 1.0) / scales.Length);
        }

        (Volume<float> probability, Volume<float> diameter) = TubePainter.Paint(TubeChains.Confirm(points, bright.Grid), bright.Grid);
        return new VesselResult(probability.Masked(mask).Uncrop(box, grid), diameter.Uncrop(box, grid));
    }

    private static double[] Scales(Grid grid, VesselOptions options)
    {
        double voxel = TubePoint.FinestSpacing(grid), largest = options.LargestDiameter ?? DefaultDiameterVoxels * voxel;
        if (Enumerable.Range(0, 3).Count(axis => grid.Size(axis) > 1) < 2)
        {
            throw new InputException("vessels need an image of two or three dimensions.");
        }

        if (!(largest > 0 && largest <= MostDiameterVoxels * voxel && options.Sensitivity > 0))
        {
            throw new InputException(FormattableString.Invariant(
                $"the sensitivity must be positive, and the largest diameter between 0 and {MostDiameterVoxels * voxel:G4} mm (64 voxels)."));
        }

        int count = 1 + (int)Math.Max(0, Math.Round(Math.Log(largest / DiameterPerScale / (FinestScaleVoxels * voxel), ScaleRatio)));
        return [.. Enumerable.Range(0, count).Select(i => FinestScaleVoxels * voxel * Math.Pow(ScaleRatio, i))];
    }

    /// <summary>Missing voxels take the median, which is background whichever way the contrast runs.</summary>
    private static Volume<float> AsBright(Volume<float> copy, VesselContrast contrast)
    {
        Volume<float> whole = copy.WithoutMissing(Quantiles.Sample(copy.Data) is { Count: > 0 } values ? values.Median : 0);
        TensorPrimitives.Multiply(whole.Data, contrast == VesselContrast.Dark ? -1 : 1, whole.Data);
        return whole;
    }

    /// <summary>From the background to the brightest vessels. A few hot voxels do not count, unless they are all there is.</summary>
    private static float Range(Volume<float> image, Volume<byte> mask)
    {
        var values = Quantiles.Sample(image.Data, mask.Data);
        return (values[0.9999] > values.Median ? values[0.9999] : TensorPrimitives.Max<float>(image.Data)) - values.Median;
    }
}
