using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Functional;

/// <summary>Gaussian smoothing within each slice, for scans whose slices are much thicker than their pixels are wide.</summary>
public static class InPlaneSmoothing
{
    internal const double WidestFwhm = 100;

    /// <summary>
    /// Smooths every volume. Voxels that are missing, outside the mask or 0 throughout lend nothing to others; those outside become 0.
    /// </summary>
    /// <param name="series">The scan.</param>
    /// <param name="fwhm">The full width at half maximum in true millimetres.</param>
    /// <param name="mask">The brain, on any grid.</param>
    /// <param name="sliceAxis">The voxel axis across the slices, as in <see cref="ScanTiming.SliceAxis"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Series<float> Smooth(
        Series<float> series, double fwhm, Volume<byte>? mask = null, int? sliceAxis = null, CancellationToken cancellation = default)
    {
        var stack = new SliceStack(series, sliceAxis);
        Apply(stack, fwhm, Measured(series, mask), cancellation);
        return stack.ToSeries(series.FrameSeconds);
    }

    /// <summary>The mask less the voxels where nothing was measured: zeros that last through a series, or that pad a single volume.</summary>
    internal static Volume<byte>? Measured(Series<float> series, Volume<byte>? mask)
    {
        Volume<float> first = series.Frames[0];
        Volume<byte> empty = first.AnyOf(0f);
        if (series.Frames.Count == 1)
        {
            empty = empty.Without(first.WithoutPadding().AnyOf(0f));
        }

        foreach (Volume<float> frame in series.Frames.Skip(1).TakeWhile(_ => empty.CountInside() > 0))
        {
            empty = empty.And(frame.AnyOf(0f));
        }

        Volume<byte>? inside = mask is null ? null : Foreground.Placed(mask, series.Grid);
        Volume<byte> measured = inside?.Without(empty) ?? empty.Not();
        return empty.CountInside() == 0 || measured.CountInside() == 0 ? inside : measured;
    }

    internal static void Apply(SliceStack stack, double fwhm, Volume<byte>? mask, CancellationToken cancellation)
    {
        if (fwhm is not (>= 0 and <= WidestFwhm))
        {
            throw new InputException($"the smoothing's width must be from 0 to {WidestFwhm} mm.");
        }

        Grid grid = stack.Grid;
        byte[]? inside = mask is null ? null : Foreground.Placed(mask, grid).Data;
        double Sigma(int axis) => Math.Min(fwhm / Gaussian.FwhmPerSigma / grid.Spacing[axis], grid.Size(axis));
        var sigma = new Vector3D(Sigma(0), Sigma(1), 0);
        Parallelism.For(stack.Frames.Length, t => SmoothFrame(stack.Frames[t], sigma, inside), cancellation);
    }

    private static void SmoothFrame(Volume<float> frame, Vector3D sigma, byte[]? inside)
    {
        FillOutside(frame.Data, inside, float.NaN);
        Gaussian.SmoothPresentInPlace(frame, sigma);
        FillOutside(frame.Data, inside, 0);
    }

    private static void FillOutside(float[] data, byte[]? inside, float value)
    {
        for (int i = 0; i < inside?.Length; i++)
        {
            data[i] = inside[i] == 0 ? value : data[i];
        }
    }
}
