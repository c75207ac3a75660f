using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Segmentation;

/// <summary>
/// Lays an atlas's template on a scan. The usual search starts from an adult's size and the header's orientation. If that ends
/// poorly, the search is repeated for a child's size and for every orientation, and the best pose is kept.
/// </summary>
internal static class HeadSearch
{
    /// <summary>The score of an affine fit above which no other is sought. Right poses score 0.29 to 0.45, and wrong ones under 0.2.</summary>
    private const double Convincing = 0.32;

    /// <summary>Another pose must score better by this factor, so that chance does not turn a head.</summary>
    private const double Margin = 1.05;

    /// <summary>A head that is turned further than this has a header which names the wrong axes.</summary>
    private const double LargestTurnDegrees = 65;

    /// <summary>Sizes relative to the atlas's. The optimiser finds its way from about a tenth away.</summary>
    private static readonly double[] SmallHeads = [0.85, 0.72];

    public static RegistrationResult Run(
        Volume<float> template, Volume<float> image, RegistrationOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        RegistrationOptions linear = options with { Model = TransformModel.Affine };
        (Affine Pose, double Score) Try(double size, OrientationSearch search)
        {
            Affine enlarge = Affine.Scaling(new Vector3D(1, 1, 1) / size).About(image.Grid.Centre);
            RegistrationResult result =
                ImageRegistration.Register(template, image.Moved(enlarge), linear with { Search = search }, null, cancellation);
            return (enlarge.Inverse() * result.Affine, result.Score);
        }

        RegistrationResult usual = ImageRegistration.Register(template, image, options, progress, cancellation);
        (Affine Pose, double Score) best = (usual.Affine, usual.LinearScore * Margin);
        (double Size, OrientationSearch Search)[] others = [.. SmallHeads.Select(size => (size, options.Search)), (1, OrientationSearch.All)];
        foreach ((double size, OrientationSearch search) in options.Metric == SimilarityMetric.LocalCorrelation ? others : [])
        {
            if (best.Score > Convincing * Margin)
            {
                break;
            }

            (Affine Pose, double Score) other = Try(size, search);
            best = other.Score > best.Score ? other : best;
        }

        RegistrationOptions fromBest = options with { Initial = new AffineTransform(best.Pose), SkipLinear = true };
        return best.Pose == usual.Affine ? usual : ImageRegistration.Register(template, image, fromBest, progress, cancellation);
    }

    /// <summary>Warns of a pose that no head has in a scanner.</summary>
    public static string[] JudgeTurn(Affine fromAtlas)
    {
        Affine turn = fromAtlas.OrthogonalPart();
        double degrees = double.RadiansToDegrees(Math.Acos(Math.Clamp((turn.X.X + turn.Y.Y + turn.Z.Z - 1) / 2, -1, 1)));
        return degrees > LargestTurnDegrees
            ? [$"the head is turned by {degrees:F0}° from the orientation that its header states, so the header names the wrong axes. "
                + "The anatomy was found all the same, but left and right may be exchanged; mend the header with 'gyrus image reorient'."]
            : [];
    }
}
