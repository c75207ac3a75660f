using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Scores transforms at a fixed share of the anatomy's size, so that scores of different scans can be compared.</summary>
internal sealed class FitCheck(PyramidPair pair, Affine pose, double resolution)
{
    private const double VoxelsAcross = 56;

    /// <summary>After an affine fit, two subjects score 0.35 to 0.65 by correlation, and 0.16 or less when one is upside down.</summary>
    private const double PoorCorrelation = 0.2, PoorInformation = 0.12;
    private const double SmallOverlap = 0.1, SuspectScale = 4, SuspectStretch = 1.6;

    /// <summary>A sound deformation adds to the agreement in detail, and leaves at least this share of it.</summary>
    private const double KeptDetail = 0.9;

    private readonly WorkingLevel level = new(pair, Math.Max(resolution, pair.Fixed.Anatomy.Size / VoxelsAcross), pose);

    public double Score(Transform transform)
    {
        Metric metric = Metric.Of(level);
        metric.Weigh(level.Weights(transform));
        var unused = new Volume<float>(level.Grid);
        double reached = metric.Evaluate(Resampler.Resample(level.Moving, transform, level.Grid), unused);
        return metric.Mass < 1 ? 0 : Math.Clamp(reached / Math.Max(metric.Evaluate(level.Fixed, unused), 1e-9), 0, 1);
    }

    /// <summary>How well the detail agrees, on the side that the linear stage works on; NaN if there is none.</summary>
    public double Detail(Transform transform) => pair.IsBetterSwapped
        ? new DetailAgreement(pair.Swapped(), pose.Inverse()).Of(transform.Inverse())
        : new DetailAgreement(pair, pose).Of(transform);

    public static bool IsSpoilt(double before, double after) => before >= DetailAgreement.Least && after < KeptDetail * before;

    public static string SpoiltWarning(double before, double after) =>
        FormattableString.Invariant($"The deformation made the images' detail agree less ({before:F3} before, {after:F3} after), ")
        + "so another metric was tried too. Check the overlay; give a mask of the brain in each image, or keep to an affine fit.";

    /// <summary>Judges the pose alone, since a deformation makes even a wrong pose score well.</summary>
    public IEnumerable<string> Doubts(double linearScore, double detail)
    {
        // A tight mask, or a metric that does not suit the contrasts, scores a right pose poorly.
        bool isSurelyRight = detail >= 2 * DetailAgreement.Least;
        if (!isSurelyRight && linearScore < (pair.Metric == SimilarityMetric.MutualInformation ? PoorInformation : PoorCorrelation))
        {
            yield return FormattableString.Invariant($"The images match poorly (linear fit score {linearScore:F2}). Check the overlay; ")
                + "try a search over all orientations, masks, or mutual information if the contrasts differ.";
        }
        else if (detail < DetailAgreement.Least)
        {
            yield return FormattableString.Invariant($"The registration has probably failed: the images' detail does not agree ({detail:F3}). ")
                + "Check the overlay; give a mask of the brain in each image, a start, or a search over all orientations.";
        }
        else if (!pair.IsBetterSwapped && level.Weights(new AffineTransform(pose)).Data.Sum() < SmallOverlap * level.TotalWeight)
        {
            yield return "The moving image covers less than a tenth of the fixed image. Check the overlay.";
        }

        var lengths = new Vector3D(pose.X.Length, pose.Y.Length, pose.Z.Length);
        if (Math.Cbrt(Math.Abs(pose.Determinant)) is (> SuspectScale or < 1 / SuspectScale) and var scale)
        {
            yield return FormattableString.Invariant(
                $"The moving anatomy is {scale:G2} times as large as the fixed; one header's voxel sizes may be wrong.");
        }
        else if (lengths.Largest > SuspectStretch * lengths.Smallest)
        {
            yield return FormattableString.Invariant($"The fit stretches the axes by {lengths}; check the overlay and the voxel sizes.");
        }
    }
}
