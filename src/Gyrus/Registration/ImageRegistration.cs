using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Rigid, affine and diffeomorphic registration of two images, from coarse to fine.</summary>
public static class ImageRegistration
{
    /// <summary>The most working voxels across the anatomy, unless a resolution is given.</summary>
    private const double MostAcross = 200;

    /// <summary>Finds the transform from points of the fixed image to the matching points of the moving image. Missing voxels are ignored.</summary>
    public static RegistrationResult Register(
        Volume<float> fixedImage,
        Volume<float> movingImage,
        RegistrationOptions? options = null,
        IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        (options ??= new RegistrationOptions()).Validate();
        Overlap.Require(options.FixedMask, fixedImage.Grid, "the fixed image's mask");
        Overlap.Require(options.MovingMask, movingImage.Grid, "the moving image's mask");
        Overlap.Require(options.FixedExclusion, fixedImage.Grid, "the fixed image's excluded part");
        Overlap.Require(options.MovingExclusion, movingImage.Grid, "the moving image's excluded part");
        if (options.Initial is { } initial and not AffineTransform)
        {
            return Continue(fixedImage, movingImage, initial, options, progress, cancellation);
        }

        progress.Report("Aligning");
        PyramidPair[] channels = PyramidPair.Of(fixedImage, movingImage, options);
        double resolution = options.Resolution ?? Math.Max(Math.Cbrt(fixedImage.Grid.VoxelVolume), channels[0].Fixed.Anatomy.Size / MostAcross);
        resolution = Math.Max(resolution, fixedImage.Grid.Spacing.Smallest);
        Affine? start = options.Initial?.LinearPart();
        if (start is { IsInvertible: false })
        {
            throw new InputException("the initial transform is singular.");
        }

        Affine pose = options.SkipLinear ? start ?? Affine.Identity : LinearStage.Run(channels[0], start, resolution, options, cancellation);
        var check = new FitCheck(channels[0], pose, resolution);
        Transform forward = new AffineTransform(pose);
        double linearScore = check.Score(forward);
        List<string> warnings = [.. check.Doubts(linearScore)];
        if (options.Model == TransformModel.Deformable)
        {
            VoxelField field = DeformableStage.Run(channels, pose, resolution, options, progress, cancellation);
            if (Unfolding.Run(field) is > 0 and var pinched)
            {
                warnings.Add($"The deformation is close to folding at {pinched} voxels; smooth it more.");
            }

            forward = field.ToTransform().Then(forward);
        }

        double score = forward is AffineTransform ? linearScore : check.Score(forward);
        return new RegistrationResult(forward, pose, score, warnings) { LinearScore = linearScore };
    }

    /// <summary>Registers the moving image as an earlier deformation leaves it, and joins the two transforms.</summary>
    private static RegistrationResult Continue(
        Volume<float> fixedImage, Volume<float> movingImage, Transform initial, RegistrationOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Grid grid = fixedImage.Grid;
        Volume<byte>? Carry(Volume<byte>? mask) => mask is null ? null : Resampler.ResampleMask(mask, initial, grid);
        Volume<float> Pull(Volume<float> image) => Resampler.Resample(image, initial, grid, Interpolation.Cubic, float.NaN);
        options = options with
        {
            Initial = Transform.Identity,
            MovingMask = Carry(options.MovingMask),
            MovingExclusion = Carry(options.MovingExclusion),
            Channels = [.. options.Channels.Select(channel => channel with { Moving = Pull(channel.Moving) })],
        };
        RegistrationResult rest = Register(fixedImage, Pull(movingImage), options, progress, cancellation);
        Affine pose = initial.LinearPart() * rest.Affine;
        return new RegistrationResult(rest.Forward.Then(initial), pose, rest.Score, rest.Warnings) { LinearScore = rest.LinearScore };
    }
}
