using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Registration;

/// <summary>What an image file's values are, as far as resampling must know.</summary>
/// <param name="AreWhole">Whether all are whole numbers that fit a label.</param>
/// <param name="Patches">How those of the first volume lie; null unless they are whole.</param>
internal sealed record ValueKind(bool AreWhole, Patches? Patches)
{
    private const float WholeWithin = 1e-3f;

    public static ValueKind Unknown { get; } = new(false, null);

    /// <summary>Whether this is one volume of whole numbers in flat patches.</summary>
    public bool AreLabels => Patches is { LookLikeLabels: true };

    public static ValueKind Of(string path)
    {
        using ImageSource image = ImageFormats.Open(path);
        ImageHeader header = image.Header;
        if (header.Volumes > 1)
        {
            return new ValueKind(!header.IsScaled && header.Type.Scalar() is not (VoxelType.Float32 or VoxelType.Float64), null);
        }

        Volume<float> volume = image.Volumes<float>().First();
        return volume.Data.All(value => Math.Abs(value - MathF.Round(value)) < WholeWithin && Math.Abs(value) < int.MaxValue)
            ? new ValueKind(true, Patches.Of(volume))
            : Unknown;
    }

    /// <summary>Whether a stored type holds values that single precision would change.</summary>
    public static bool IsWide(VoxelType type) => type != VoxelType.Float32 && type.Bytes() >= sizeof(int) && type.Channels() == 1;
}
