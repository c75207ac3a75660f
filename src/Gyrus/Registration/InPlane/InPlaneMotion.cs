using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration.Slices;

namespace Gyrus.Registration.InPlane;

/// <summary>Corrects breathing and other motion within the slice plane, for each slice on its own, in any 4D series.</summary>
public static class InPlaneMotion
{
    private const double MaskMarginPixels = 3;

    /// <summary>Aligns each slice's frames to their mean, and leaves the slice at its mean position.</summary>
    public static InPlaneMotionResult Correct(
        Series<float> series, InPlaneMotionOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new InPlaneMotionOptions();
        if (series.Frames.Count < 2)
        {
            throw new InputException("motion correction needs a series of at least two volumes.");
        }

        Grid grid = series.Grid.SlicesLast(options.SliceAxis);
        Volume<float>[] frames = [.. series.Frames.Select(frame => frame.WithoutExtremes().NearestOn(grid))];
        Volume<float>[] corrected = Array.ConvertAll(frames, _ => new Volume<float>(grid));
        Volume<byte>? mask = options.Mask?.PlacedOn(series.Grid).NearestOn(grid).Dilate(MaskMarginPixels * grid.Spacing.X);

        // Slices are aligned in a flat frame centred on the origin, in which no pose can leave the plane.
        var flat = new Grid(
            grid.SizeX, grid.SizeY, 1, Affine.Scaling(grid.Spacing) * Affine.Translation(new Vector3D(1 - grid.SizeX, 1 - grid.SizeY, 0) / 2));
        Affine[][] bySlice = Parallelism.Map(grid.SizeZ, CorrectSlice, cancellation);
        T[][] ByFrame<T>(Func<Affine, int, T> convert) =>
            [.. frames.Select((_, frame) => bySlice.Select((poses, z) => convert(poses[frame], z)).ToArray())];
        Affine ToWorld(int z) => grid.VoxelToWorld * Affine.Translation(new Vector3D(0, 0, z)) * flat.WorldToVoxel;
        return new InPlaneMotionResult(
            new Series<float>(corrected.Select(frame => frame.NearestOn(series.Grid))) { FrameSeconds = series.FrameSeconds },
            ByFrame((pose, z) => ToWorld(z) * pose * ToWorld(z).Inverse()),
            ByFrame((pose, _) => new SliceShift(pose.Offset.X, pose.Offset.Y, double.RadiansToDegrees(RigidPose.RotationVector(pose).Z))));

        Affine[] CorrectSlice(int z)
        {
            progress.Report("Aligning slices in their planes", (double)z / grid.SizeZ);
            Volume<float>[] images = Array.ConvertAll(frames, frame => new Volume<float>(flat, frame.Slice(z).ToArray()));
            Affine[] poses = new SliceSeries(images, mask is null ? null : new Volume<byte>(flat, mask.Slice(z).ToArray())).Align(cancellation);
            for (int frame = 0; frame < frames.Length; frame++)
            {
                Resampler.Resample(images[frame], new AffineTransform(poses[frame].Inverse()), flat, Interpolation.Cubic)
                    .Data.CopyTo(corrected[frame].Slice(z));
            }

            return poses;
        }
    }
}
