using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Changes an image's voxel size or grid without moving it.</summary>
public static class Rescaling
{
    /// <summary>A grid with the same axes and centre that covers another with voxels of the given sizes in millimetres.</summary>
    public static Grid WithVoxelSize(Grid grid, Vector3D size) => size.Smallest > 0 && double.IsFinite(size.Length)
        ? grid.WithSpacing(size)
        : throw new InputException($"the voxel sizes {size} must be positive.");

    /// <summary>Resamples an image. Linear and cubic interpolation first smooth away the detail that larger voxels would alias.</summary>
    public static Volume<float> Resample(Volume<float> image, Grid target, Interpolation interpolation = Interpolation.Linear) => Resampler.Resample(
        interpolation is Interpolation.Linear or Interpolation.Cubic ? Smoothed(image, target) : image, Transform.Identity, target, interpolation);

    private static Volume<float> Smoothed(Volume<float> image, Grid target)
    {
        Volume<float> smooth = image.Clone();
        Gaussian.SmoothPresentInPlace(smooth, Gaussian.AntiAliasingWidths(image.Grid, target));
        return smooth;
    }
}
