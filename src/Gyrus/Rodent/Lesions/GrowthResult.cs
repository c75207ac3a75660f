using Gyrus.Imaging;

namespace Gyrus.Rodent.Lesions;

/// <summary>A region grown from seeds.</summary>
public sealed class GrowthResult
{
    internal GrowthResult(Volume<byte> mask, double threshold, IReadOnlyList<string> warnings) =>
        (Mask, Threshold, Warnings) = (mask, threshold, warnings);

    /// <summary>The lesion, on the image's grid.</summary>
    public Volume<byte> Mask { get; }

    /// <summary>The intensity at its border.</summary>
    public double Threshold { get; }

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
