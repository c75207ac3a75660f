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
        if (!options.IsJudgedByCaller)
        {
            fixedImage = fixedImage.WithoutExtremes().WithoutPadding();
            movingImage = movingImage.WithoutExtremes().WithoutPadding();
        }

        if (options.Initial is { } initial and not AffineTransform)
        {
            return Continue(fixedImage, movingImage, initial, options, progress, cancellation);
        }

        RegistrationResult result = Fit(fixedImage, movingImage, options, progress, cancellation);
        if (options is not { FixedMask: null, MovingMask: null } || !(result.Detail < DetailAgreement.Undoubted))
        {
            return result;
        }

        // The empty space around a stripped brain matches the air around a head, and so pulls the brain out to the scalp.
        RegistrationOptions[] sides = [.. StrippedSides.Masked(fixedImage, movingImage, options)];
        foreach (RegistrationOptions masked in sides)
        {
            RegistrationResult other = Fit(fixedImage, movingImage, masked, progress, cancellation);
            bool isBetter = sides.Length == 1 ? other.Detail > DetailAgreement.Least : other.Detail > DetailAgreement.ToBeat(result.Detail);
            result = isBetter ? other : result;
        }

        return result;
    }

    private static RegistrationResult Fit(
        Volume<float> fixedImage, Volume<float> movingImage, RegistrationOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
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
        double detail = options.IsJudgedByCaller || options.SkipLinear ? double.NaN : check.Detail(forward);
        List<string> warnings = [.. check.Doubts(linearScore, detail)];
        if (options.Model == TransformModel.Deformable)
        {
            (Transform Whole, int Pinched, double Detail) Deform(PyramidPair main)
            {
                VoxelField field = DeformableStage.Run([main, .. channels[1..]], pose, resolution, options, progress, cancellation);
                int pinched = Unfolding.Run(field);
                Transform whole = field.ToTransform().Then(new AffineTransform(pose));
                return (whole, pinched, double.IsNaN(detail) ? detail : check.Detail(whole));
            }

            var deformed = Deform(channels[0]);
            if (FitCheck.IsSpoilt(detail, deformed.Detail))
            {
                warnings.Add(FitCheck.SpoiltWarning(detail, deformed.Detail));
                deformed = new[] { deformed, Deform(channels[0].ForAnyContrast()) }.MaxBy(attempt => attempt.Detail);
            }

            if (deformed.Pinched > 0)
            {
                warnings.Add($"The deformation is close to folding at {deformed.Pinched} voxels; smooth it more.");
            }

            forward = deformed.Whole;

            // A deformation can make detail agree in a wrong pose.
            detail = Math.Min(detail, deformed.Detail);
        }

        double score = forward is AffineTransform ? linearScore : check.Score(forward);
        return new RegistrationResult(forward, pose, score, warnings) { LinearScore = linearScore, Detail = detail };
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
        return new RegistrationResult(rest.Forward.Then(initial), pose, rest.Score, rest.Warnings)
        {
            LinearScore = rest.LinearScore,
            Detail = rest.Detail,
        };
    }
}
