using Gyrus.Imaging;

namespace Gyrus.Rodent;

/// <summary>Settings of <see cref="MouseBrain"/>. Masks lie where the scan's own header puts it, on any grid.</summary>
public sealed record MouseOptions
{
    /// <summary>The directions in which the scan's indices really grow, such as RSA. By default they are found from the anatomy.</summary>
    public string? ActualAxes { get; init; }

    /// <summary>The factor that makes the header's lengths true, such as 0.1. By default it is found from the size of the image.</summary>
    public double? Scale { get; init; }

    /// <summary>A brain mask to use instead of finding one.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>A lesion. It counts as brain, and is left out of the bias field's fit and of the registration cost.</summary>
    public Volume<byte>? Lesion { get; init; }
}
