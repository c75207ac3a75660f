using Gyrus.Imaging;

namespace Gyrus.Cortex;

/// <summary>Settings of <see cref="Cruise"/>, and of the surfaces of the cortex pipeline.</summary>
public sealed record CruiseOptions
{
    /// <summary>How far the pial surface may lie from the white, in millimetres. The default suits the human cerebrum.</summary>
    public double MaximumThickness { get; init; } = 5.5;

    /// <summary>The weight of curvature against the image. Larger values give smoother surfaces.</summary>
    public double Smoothness { get; init; } = 0.15;

    /// <summary>The number of level-set steps for each surface, each of at most 0.4 voxel. In the pipeline, the steps of the white mesh.</summary>
    public int Iterations { get; init; } = 12;

    /// <summary>The probability of dura, on any grid. The pial surface stays out of it.</summary>
    public Volume<float>? Dura { get; init; }

    /// <summary>The probability of vessels, on any grid. Where one lies in grey matter, it does not count as white matter.</summary>
    public Volume<float>? Vessels { get; init; }

    /// <summary>Lesions, which lie inside the pipeline's white surface.</summary>
    internal Volume<byte>? Lesions { get; init; }
}
