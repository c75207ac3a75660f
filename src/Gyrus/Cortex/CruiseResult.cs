using Gyrus.Imaging;

namespace Gyrus.Cortex;

/// <summary>The nested surfaces of a cortex. Level sets are in millimetres, negative inside, and clamped at <see cref="Band"/>.</summary>
public sealed class CruiseResult
{
    internal CruiseResult()
    {
    }

    /// <summary>2 inside the white surface, 1 between it and the pial surface, and 0 elsewhere.</summary>
    public Volume<byte> Cortex { get; internal init; } = null!;

    /// <summary>The level set of the boundary between grey and white matter.</summary>
    public Volume<float> White { get; internal init; } = null!;

    /// <summary>The level set of the surface halfway between the other two.</summary>
    public Volume<float> Central { get; internal init; } = null!;

    /// <summary>The level set of the boundary between fluid and grey matter.</summary>
    public Volume<float> Pial { get; internal init; } = null!;

    /// <summary>In the cortex, the sum of the distances to both surfaces in millimetres; elsewhere 0.</summary>
    public Volume<float> Thickness { get; internal init; } = null!;

    /// <summary>The largest distance that the level sets hold, in millimetres.</summary>
    public float Band { get; internal init; }

    /// <summary>The white surface.</summary>
    public Mesh WhiteSurface { get; internal init; } = null!;

    /// <summary>The pial surface. Its vertices do not correspond to the white surface's.</summary>
    public Mesh PialSurface { get; internal init; } = null!;

    /// <summary>The thickness in millimetres at each vertex of the white surface; about 0 where there is no cortex.</summary>
    public float[] VertexThickness { get; internal init; } = [];

    /// <summary>Doubts about the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Without the images that a pipeline only writes, so that they are neither held nor stored.</summary>
    internal CruiseResult ForLaterSteps() => new()
    {
        Cortex = Cortex,
        White = White,
        Pial = Pial,
        Band = Band,
        WhiteSurface = WhiteSurface,
        PialSurface = PialSurface,
        VertexThickness = VertexThickness,
    };

    internal CruiseResult On(Grid grid) => new()
    {
        Cortex = Cortex.NearestOn(grid),
        White = White.LinearOn(grid, Band),
        Central = Central.LinearOn(grid, Band),
        Pial = Pial.LinearOn(grid, Band),
        Thickness = Thickness.NearestOn(grid),
        Band = Band,
        WhiteSurface = WhiteSurface,
        PialSurface = PialSurface,
        VertexThickness = VertexThickness,
        Warnings = Warnings,
    };
}
