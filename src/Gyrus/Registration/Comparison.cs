using Gyrus.Imaging;

namespace Gyrus.Registration;

/// <summary>Measures of overlap and similarity. The second image is brought onto the reference's grid through world space.</summary>
public static class Comparison
{
    /// <summary>Compares each label other than 0 that either image holds, in the order of their ids.</summary>
    public static IReadOnlyList<LabelAgreement> Labels(Volume<int> reference, Volume<int> other, CancellationToken cancellation = default)
    {
        Overlap.Require(other, reference.Grid, "the second label image");
        return LabelOverlap.Measure(reference, other.NearestOn(reference.Grid), cancellation);
    }

    /// <summary>Compares intensities where both images have finite values, and within a mask if one is given.</summary>
    public static ImageAgreement Images(Volume<float> reference, Volume<float> other, Volume<byte>? mask = null)
    {
        Overlap.Require(other.Grid, reference.Grid, "the second image");
        return ImageSimilarity.Measure(reference, other.LinearOn(reference.Grid, float.NaN), mask?.PlacedOn(reference.Grid));
    }
}
