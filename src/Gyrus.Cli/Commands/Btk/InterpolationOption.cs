using System.CommandLine;
using System.Numerics.Tensors;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>BTK interpolates linearly unless it is told otherwise.</summary>
internal sealed class InterpolationOption : IOptionSet
{
    private readonly Option<bool> nearest = Declare.Flag("--nn", "Take the nearest voxel, as for labels, instead of interpolating linearly.");
    private readonly Option<bool> spline = Declare.Flag("--bspline", "Interpolate by cubic splines.");

    public IEnumerable<Option> Options => [nearest, spline];

    public Interpolation Get(Invocation run) => (run.Get(nearest), run.Get(spline)) switch
    {
        (true, true) => throw new InputException("--nn", "give either this or --bspline."),
        (true, _) => Interpolation.Nearest,
        (_, true) => Interpolation.Cubic,
        _ => Interpolation.Linear,
    };

    public DiffusionScan Move(Invocation run, DiffusionScan scan, Affine toTarget, Grid target)
    {
        run.Progress.Report("Resampling");
        Series<float> moved = Resampler.ResampleSeries(scan.Series, new AffineTransform(toTarget.Inverse()), target, Get(run));
        foreach (Volume<float> frame in moved.Frames)
        {
            // Splines overshoot at edges, and the models take logarithms.
            TensorPrimitives.Max(frame.Data, 0, frame.Data);
        }

        return new DiffusionScan(moved, scan.Gradients.Rotated(toTarget));
    }
}
