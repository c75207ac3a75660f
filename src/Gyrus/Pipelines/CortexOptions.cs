using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Laminar;

namespace Gyrus.Pipelines;

/// <summary>Settings of <see cref="CortexPipeline"/>.</summary>
public sealed record CortexOptions
{
    /// <summary>The atlas; by default the built-in one.</summary>
    public BrainAtlas? Atlas { get; init; }

    /// <summary>A brain mask to use instead of stripping the skull, such as one that was edited. It may lie on any grid.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>A segmentation to use instead of computing one, with the atlas's labels. It may lie on any grid.</summary>
    public Volume<int>? Segmentation { get; init; }

    /// <summary>A T2-weighted scan of the same head, which keeps dura and vessels out of the cortex. It is aligned to the main scan.</summary>
    public Volume<float>? T2Weighted { get; init; }

    /// <summary>A FLAIR scan of the same head, which does that too, and shows the lesions that belong inside the white surface.</summary>
    public Volume<float>? Flair { get; init; }

    /// <summary>The voxel size to work at, in millimetres. By default that of the scan's true detail, and at most the atlas's.</summary>
    public double? Resolution { get; init; }

    /// <summary>Settings of the surfaces.</summary>
    public CruiseOptions Surfaces { get; init; } = new();

    /// <summary>Settings of the layers.</summary>
    public LayeringOptions Layering { get; init; } = new();
}
