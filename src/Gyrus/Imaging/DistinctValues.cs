namespace Gyrus.Imaging;

/// <summary>Tells masks and labels from scans by the values that they hold.</summary>
internal static class DistinctValues
{
    private const int SampleSize = 50_000, MostLabels = 32;

    /// <summary>Whether an image holds only a few different whole numbers, and not only zeros.</summary>
    public static bool IsMaskOrLabels(this Volume<float> image) => Few(image) is [_, ..] values && values.All(float.IsInteger);

    /// <summary>Whether an image is of one value that masks do not use, as that of a uniform phantom is.</summary>
    public static bool IsUniformSignal(this Volume<float> image) => Few(image) is [not (1 or byte.MaxValue)];

    /// <summary>The different values other than 0 in an even sample; none if there are many.</summary>
    private static float[] Few(Volume<float> image)
    {
        int stride = (image.Data.Length / SampleSize) | 1;
        float[] values = [.. Enumerable.Range(0, image.Data.Length / stride).Select(i => image.Data[i * stride])
            .Where(value => value != 0 && float.IsFinite(value)).Distinct().Take(MostLabels + 1)];
        return values.Length > MostLabels ? [] : values;
    }
}
