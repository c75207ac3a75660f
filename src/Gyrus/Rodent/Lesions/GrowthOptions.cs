using Gyrus.Imaging;

namespace Gyrus.Rodent.Lesions;

/// <summary>Settings of <see cref="LesionGrowth.Grow"/>.</summary>
public sealed record GrowthOptions
{
    /// <summary>Where the lesion may lie, on any grid; by default all that is brighter than the air.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>The intensity of the lesion's border; by default halfway between the lesion and the tissue around it.</summary>
    public double? Threshold { get; init; }

    /// <summary>The region does not grow through bridges that are narrower than this, in millimetres.</summary>
    public double NarrowestBridge { get; init; } = 0.3;
}
