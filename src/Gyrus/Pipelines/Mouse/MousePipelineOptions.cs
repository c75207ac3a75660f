using Gyrus.Atlases;
using Gyrus.Diffusion.Tracking;
using Gyrus.Functional;
using Gyrus.Intensity;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Settings of <see cref="MousePipeline"/>. The masks in the settings of each kind of scan are replaced by the brain's.</summary>
public sealed record MousePipelineOptions
{
    /// <summary>What is known about the anatomical scan: its true axes, a brain mask, a lesion.</summary>
    public MouseOptions Anatomy { get; init; } = new();

    /// <summary>The regions to compute connectivity between; by default the parental ones, split by hemisphere.</summary>
    public IReadOnlyList<RegionSet>? Nodes { get; init; }

    /// <summary>The fit of T2.</summary>
    public DecayOptions Decay { get; init; } = new();

    /// <summary>Fibre tracking; by default a million streamlines along the tensor's principal direction.</summary>
    public TrackingOptions Tracking { get; init; } = new() { Algorithm = TrackingAlgorithm.Euler };

    /// <summary>The cleaning of resting-state series. Timing that is not given here is taken from each scan's sidecar.</summary>
    public CleaningOptions Cleaning { get; init; } = new();
}
