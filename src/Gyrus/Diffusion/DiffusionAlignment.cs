using System.Numerics.Tensors;
using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Diffusion;

/// <summary>Moves a diffusion scan into another world space, and turns its gradient table with it.</summary>
public static class DiffusionAlignment
{
    /// <summary>Masks are widened by this many of the scan's voxels, so that the brain's outline counts.</summary>
    private const double OutlineVoxels = 2;

    /// <summary>Registers the mean b=0 image to an anatomical image of any contrast, by mutual information.</summary>
    public static AlignmentResult ToAnatomy(
        DiffusionScan scan, Volume<float> anatomy, AlignmentOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new AlignmentOptions();
        scan = scan.Acquired();
        Shells.RequireTensor(scan.Gradients);
        Volume<byte> mask = scan.BrainMask(options.Mask);
        double voxel = mask.Grid.Spacing.Smallest;
        Grid target = options.UseAnatomyGrid ? anatomy.Grid : anatomy.Grid.WithSpacing(voxel).AffordableFor(mask.Grid);
        var settings = new RegistrationOptions
        {
            Model = options.AllowAffine ? TransformModel.Affine : TransformModel.Rigid,
            Metric = SimilarityMetric.MutualInformation,
            FixedMask = options.AnatomyMask?.Dilate(OutlineVoxels * voxel),
            MovingMask = mask.Dilate(OutlineVoxels * voxel),
            Search = options.Search,
        };
        RegistrationResult found =
            ImageRegistration.Register(anatomy, scan.MeanUnweighted(), settings, progress.Begin("Registering to the anatomy"), cancellation);
        Volume<byte> brain = options.AnatomyMask is { } own
            ? Resampler.ResampleMask(own, Transform.Identity, target)
            : Resampler.ResampleMask(mask, found.Forward, target);
        return new AlignmentResult(Move(scan, found.Affine.Inverse(), target, progress, cancellation), brain, found);
    }

    /// <summary>Resamples every volume by cubic splines.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="toTarget">The map from the scan's world to the target's.</param>
    /// <param name="target">The result's grid.</param>
    /// <param name="progress">Receives each step.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static DiffusionScan Move(
        DiffusionScan scan, Affine toTarget, Grid target, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        progress.Report("Resampling the diffusion scan");
        var pull = new AffineTransform(toTarget.Inverse());
        Volume<float>[] frames = Parallelism.Map(scan.Gradients.Count, Resample, cancellation);
        return new DiffusionScan(new Series<float>(frames) { FrameSeconds = scan.Series.FrameSeconds }, scan.Gradients.Rotated(toTarget));

        Volume<float> Resample(int volume)
        {
            // Splines overshoot at edges, and the models take logarithms.
            Volume<float> moved = Resampler.Resample(scan.Series.Frames[volume], pull, target, Interpolation.Cubic);
            TensorPrimitives.Max(moved.Data, 0, moved.Data);
            return moved;
        }
    }
}
