using Gyrus.Imaging;
using Gyrus.LevelSets;

namespace Gyrus.Registration;

/// <summary>Gives an image that was stripped to its brain the mask that its user did not give.</summary>
internal static class StrippedSides
{
    /// <summary>At least this share of a stripped image is empty, and at least the second of the rest is brighter than air.</summary>
    private const double LeastEmptyShare = 0.3, LeastTissueShare = 0.9;

    /// <summary>The mask reaches this share of the brain's size beyond it, so that the outline counts.</summary>
    private const double RimShare = 0.02;

    /// <summary>The options with a mask on each stripped side in turn.</summary>
    public static IEnumerable<RegistrationOptions> Masked(Volume<float> fixedImage, Volume<float> movingImage, RegistrationOptions options)
    {
        if (MaskOf(movingImage) is { } movingMask)
        {
            yield return options with { MovingMask = movingMask };
        }

        if (MaskOf(fixedImage) is { } fixedMask)
        {
            yield return options with { FixedMask = fixedMask };
        }
    }

    private static Volume<byte>? MaskOf(Volume<float> image)
    {
        Volume<byte> filled = image.Above(0f);
        int count = filled.CountInside();
        bool isStripped = count > 0 && image.AnyOf(0f).CountInside() > LeastEmptyShare * image.Grid.Count
            && image.Above(IntensityRange.Of(image, null, "stripped").Foreground).CountInside() > LeastTissueShare * count;
        return isStripped ? filled.Dilate(RimShare * Extent.Of(filled).Size) : null;
    }
}
