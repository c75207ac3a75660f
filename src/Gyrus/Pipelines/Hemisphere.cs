using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Laminar;
using Gyrus.Numerics;

namespace Gyrus.Pipelines;

/// <summary>The cortex of one side.</summary>
public sealed class Hemisphere
{
    /// <summary>Thinner places, in millimetres, are the medial wall, where the two surfaces run together.</summary>
    internal const float LeastThickness = 0.5f;

    internal Hemisphere(Side side, CruiseResult surfaces, LayeringResult layers) => (Side, Surfaces, Layers) = (side, surfaces, layers);

    /// <summary>Left or right.</summary>
    public Side Side { get; }

    /// <summary>Its surfaces and thickness.</summary>
    public CruiseResult Surfaces { get; }

    /// <summary>Its depth and layers.</summary>
    public LayeringResult Layers { get; }

    internal string Name => NameOf(Side);

    internal Quantiles Thickness => field ??= Quantiles.Of(Surfaces.VertexThickness.Where(value => value > LeastThickness));

    internal static string NameOf(Side side) => side == Side.Left ? "left" : "right";
}
