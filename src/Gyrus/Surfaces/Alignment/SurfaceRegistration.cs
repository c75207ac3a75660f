using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Surfaces.Alignment;

/// <summary>Multi-contrast, multi-scale registration of two cortices, after Tardif and others (2015).</summary>
public static class SurfaceRegistration
{
    /// <summary>The share of the white surface that may stay unmatched without a warning.</summary>
    private const double MostAstray = 0.08;

    /// <summary>
    /// Finds a diffeomorphism from the world of one hemisphere to that of another. It matches their inflated shapes, sulcal depth,
    /// curvature and optional contrast, then less and less inflated ones, and last the white and pial surfaces themselves.
    /// </summary>
    public static RegistrationResult Register(
        CortexBoundaries fixedCortex,
        CortexBoundaries movingCortex,
        SurfaceRegistrationOptions? options = null,
        IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        Overlap.Require(options.FixedContrast?.Grid, fixedCortex.Inner.Grid, "the fixed contrast");
        Overlap.Require(options.MovingContrast?.Grid, movingCortex.Inner.Grid, "the moving contrast");
        if (options.FixedContrast is null != options.MovingContrast is null
            || !(options.ContrastWeight >= 0 && double.IsFinite(options.ContrastWeight)))
        {
            throw new InputException("a contrast needs an image of each brain, and a weight of 0 or more.");
        }

        progress.Report("Inflating");
        CortexScales[] sides = Parallelism.Map(2, side => side == 0
            ? new CortexScales(fixedCortex, options.FixedContrast, "fixed", cancellation)
            : new CortexScales(movingCortex, options.MovingContrast, "moving", cancellation), cancellation);
        var matching = new ScaleMatching(sides[0], sides[1], options, cancellation);
        progress.Report("Aligning");
        matching.AlignLinearly();
        for (int scales = sides[0].Surfaces.Count - 1, scale = scales; scale > 0; scale--)
        {
            progress.Report("Matching inflated surfaces", 1 - (double)scale / scales);
            matching.MatchInflated(scale);
        }

        progress.Report("Matching folded surfaces");
        RegistrationResult result = matching.MatchFolded();
        Transform forward = Joined(result.Forward, matching.Pose, sides[0].Inner.Grid);
        return new RegistrationResult(forward, matching.Pose, result.Score, [.. result.Warnings, .. Doubts(sides[0], sides[1], forward)]);
    }

    /// <summary>A chain as one deformation and a pose. Sampling can pinch a chain of invertible steps, so that is mended here, once.</summary>
    private static Transform Joined(Transform chain, Affine pose, Grid grid)
    {
        Vector3[] shifts = DisplacementField.Sample(chain.Then(new AffineTransform(pose.Inverse())), grid).Displacements.Data;
        Matrix4x4 toVoxels = grid.WorldToVoxel.ToMatrix();
        var field = new VoxelField(grid);
        for (int i = 0; i < shifts.Length; i++)
        {
            var shift = Vector3.TransformNormal(shifts[i], toVoxels);
            (field[0].Data[i], field[1].Data[i], field[2].Data[i]) = (shift.X, shift.Y, shift.Z);
        }

        Unfolding.Run(field);
        return field.ToTransform().Then(new AffineTransform(pose));
    }

    private static string[] Doubts(CortexScales fixedSide, CortexScales movingSide, Transform forward)
    {
        float[] gaps = VolumeMapping.Interpolate(movingSide.Inner, forward.Apply(fixedSide.Surfaces[0]));
        double astray = gaps.Count(gap => !(Math.Abs(gap) < movingSide.Spacing)) / (double)gaps.Length;
        return astray <= MostAstray ? [] :
        [
            FormattableString.Invariant($"{astray:P0} of the white surface stays more than a voxel from its match. ")
                + "Check the overlay, and that both are the same whole hemisphere.",
        ];
    }
}
