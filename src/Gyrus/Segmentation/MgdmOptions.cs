using Gyrus.Atlases;
using Gyrus.Imaging;

namespace Gyrus.Segmentation;

/// <summary>Settings of <see cref="Mgdm"/>.</summary>
public sealed record MgdmOptions
{
    /// <summary>The atlas of structures; by default the built-in one.</summary>
    public BrainAtlas? Atlas { get; init; }

    /// <summary>The brain, on any grid. Without it the first contrast must be stripped already.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>The number of level-set steps, each of at most 0.4 voxel.</summary>
    public int Iterations { get; init; } = 10;

    /// <summary>The weight of curvature against the image and the atlas. Larger values give smoother boundaries.</summary>
    public double Smoothness { get; init; } = 0.25;

    /// <summary>A segmentation to take as it is, such as one that was edited. Only memberships and distances are then computed.</summary>
    public Volume<int>? Segmentation { get; init; }

    /// <summary>The voxel size to work at, in millimetres. By default that of the scan's true detail, and at most the atlas's.</summary>
    public double? Resolution { get; init; }

    /// <summary>Where skull stripping found the atlas, which saves finding it again.</summary>
    internal AtlasFit? Start { get; init; }
}
