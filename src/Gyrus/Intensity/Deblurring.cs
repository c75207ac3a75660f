using System.Numerics.Tensors;
using Gyrus.Imaging;

namespace Gyrus.Intensity;

/// <summary>
/// Undoes a scan's blur to first order, by unsharp masking. Blur leaves a flat boundary in place, but it dims thin gyri
/// until they pass for cortex and fills narrow sulci. The blur is measured, so an image that is sharp stays as it is.
/// </summary>
internal static class Deblurring
{
    /// <summary>The width, in voxels, that central differences give an edge that is perfectly sharp.</summary>
    private const double SharpWidth = 0.8;

    /// <summary>Beyond this the measure is not believed, in millimetres.</summary>
    private const double LargestWidth = 1.5;

    /// <param name="scale">A <see cref="TissueScale"/> image on cubic voxels.</param>
    /// <param name="edgeWidth">Its <see cref="ScanQuality.EdgeWidth"/>.</param>
    public static Volume<float> Apply(Volume<float> scale, double edgeWidth)
    {
        double voxel = scale.Grid.Spacing.X, width = edgeWidth / voxel;
        float amount = (float)Math.Min(2 * (1 - Math.Pow(SharpWidth / width, 2)), 1);
        if (!(amount > 0))
        {
            return scale;
        }

        // Fat and bone are cut down to the range of brain tissue, or they would ring into the cortex.
        Volume<float> bounded = scale.Clone();
        TensorPrimitives.Clamp(bounded.Data, 0, TissueScale.BrightestTissue, bounded.Data);
        Volume<float> detail = Gaussian.Smooth(bounded, Math.Min(width * voxel, LargestWidth));
        TensorPrimitives.Subtract(bounded.Data, detail.Data, detail.Data);
        TensorPrimitives.MultiplyAdd(detail.Data, amount, scale.Data, detail.Data);
        return detail;
    }
}
