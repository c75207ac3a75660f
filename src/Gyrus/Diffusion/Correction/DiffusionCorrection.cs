using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.InPlane;
using Gyrus.Registration.Slices;

namespace Gyrus.Diffusion.Correction;

/// <summary>Removes motion, eddy-current distortion and damaged slices from a diffusion scan.</summary>
public static class DiffusionCorrection
{
    private const int FinalRounds = 5, FinalIterations = 5;

    /// <summary>A volume with more than this share of its brain slices rejected is named in a warning.</summary>
    private const double MostRejectedShare = 0.3;

    /// <summary>Corrects a scan and its gradient table.</summary>
    public static CorrectionResult Correct(
        DiffusionScan scan, CorrectionOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CorrectionOptions();
        scan = scan.Acquired();
        Shells.RequireTensor(scan.Gradients);
        if (options.Rounds < 0 || !(options.Regularisation > 0 && options.OutlierThreshold >= 0) || options.Resolution is not (null or > 0))
        {
            throw new InputException(
                "the regularisation and the resolution must be positive, and the rounds and the outlier threshold not negative.");
        }

        return options.Method == CorrectionMethod.InPlane
            ? InPlane(scan, options, progress, cancellation)
            : Groupwise(scan, options, progress, cancellation);
    }

    private static CorrectionResult InPlane(
        DiffusionScan scan, CorrectionOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Volume<byte> mask = scan.BrainMask(options.Mask);
        InPlaneMotionResult still = InPlaneMotion.Correct(scan.Series, new() { Mask = mask, SliceAxis = options.SliceAxis }, progress, cancellation);
        Volume<byte> slices = mask.NearestOn(mask.Grid.SlicesLast(options.SliceAxis));
        var motions = new VolumeMotion[still.Poses.Count];
        for (int volume = 0; volume < motions.Length; volume++)
        {
            motions[volume] = new VolumeMotion(slices.Grid.SizeZ);
            for (int z = 0; z < slices.Grid.SizeZ; z++)
            {
                (motions[volume].Rigid[z], motions[volume].Pixels[z]) =
                    (still.Poses[volume][z], slices.Grid.SliceLength - slices.Slice(z).Count((byte)0));
            }
        }

        return Summarise(
            new DiffusionScan(still.Corrected, scan.Gradients.Rotated(volume => motions[volume].MeanPose(mask.Grid.Centre))), mask, motions);
    }

    private static CorrectionResult Groupwise(
        DiffusionScan scan, CorrectionOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Grid grid = scan.Series.Grid.SlicesLast(options.SliceAxis), target = TargetGrid(scan.Series.Grid, grid, options);
        var slices = new DiffusionScan(new Series<float>(scan.Series.Frames.Select(frame => frame.NearestOn(grid))), scan.Gradients);
        Volume<byte> mask = slices.BrainMask(options.Mask);
        var registration = new GroupwiseRegistration(slices, mask, options);
        if (options.Poses is { } poses)
        {
            registration.Adopt(poses, cancellation);
        }
        else
        {
            registration.Run(progress, cancellation);
        }

        Volume<byte> padded = mask.Crop(Box.Of(grid).Grow(Reconstruction.Margin));
        var reconstruction = new Reconstruction(slices, registration.Motions, padded.Below((byte)2), padded, options.Regularisation);
        for (int round = 0; round < FinalRounds; round++)
        {
            progress.Report("Reconstructing", (double)round / FinalRounds);
            reconstruction.Update(FinalIterations, null, anisotropy: 1, cancellation);
        }

        Volume<float>[] volumes =
            Parallelism.Map(scan.Gradients.Count, volume => reconstruction.Evaluate(reconstruction.Volumes[volume], target), cancellation);
        var corrected = new DiffusionScan(new Series<float>(volumes) { FrameSeconds = scan.Series.FrameSeconds }, reconstruction.Gradients);
        return Summarise(corrected, corrected.BrainMask(options.Mask), registration.Motions);
    }

    private static Grid TargetGrid(Grid original, Grid slicesLast, CorrectionOptions options)
    {
        const long MostGrowth = 1000;
        double size = options.Resolution ?? Math.Min(slicesLast.Spacing.X, slicesLast.Spacing.Y);
        if (original.VoxelVolume > MostGrowth * size * size * size)
        {
            throw new InputException(
                FormattableString.Invariant($"a resolution of {size} mm would give over {MostGrowth} voxels for each one acquired."));
        }

        return options.KeepGrid || original.WithSpacing(size).Matches(original) ? original : original.WithSpacing(size).AffordableFor(original);
    }

    private static CorrectionResult Summarise(DiffusionScan corrected, Volume<byte> mask, VolumeMotion[] motions)
    {
        Vector3D centre = mask.Grid.Crop(Box.Around(mask)).Centre;
        SliceMotion Describe(VolumeMotion motion, int volume, int z)
        {
            (Vector3D turn, Vector3D shift) = RigidPose.Between(Affine.Identity, motion.Rigid[z], centre);
            return new SliceMotion(volume, z, shift.Length, double.RadiansToDegrees(turn.Length), motion.Rejected[z]);
        }

        int[] damaged = [.. Enumerable.Range(0, motions.Length).Where(volume =>
            motions[volume].Rejected.Count(rejected => rejected) > MostRejectedShare * motions[volume].Pixels.Count(pixels => pixels > 0))];
        return new CorrectionResult(
            corrected,
            mask,
            [.. motions.Select(motion => motion.Rigid.Select((_, z) => motion.Pose(z)).ToArray())],
            [.. motions.SelectMany((motion, volume) => motion.Rigid.Select((_, z) => Describe(motion, volume, z)))],
            damaged.Length == 0
                ? []
                : [$"many slices were rejected in volumes {string.Join(", ", damaged)} (counted from 0), which are now largely predicted."]);
    }
}
