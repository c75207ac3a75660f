using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Cortex;

/// <summary>The nested surfaces of a cortex. Level sets are in millimetres, negative inside, and clamped at <see cref="Band"/>.</summary>
public sealed class CruiseResult
{
    internal CruiseResult()
    {
    }

    internal CruiseResult(NestedLevelSets levelSets)
    {
        Cortex = levelSets.Cortex;
        White = levelSets.White;
        Central = levelSets.Central;
        Pial = levelSets.Pial;
        Thickness = levelSets.Thickness;
        Band = levelSets.Band;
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

    /// <summary>The pial surface. The cortex pipeline's has a vertex above each of the white surface's; <see cref="Cruise"/>'s has its own.</summary>
    public Mesh PialSurface { get; internal init; } = null!;

    /// <summary>The thickness in millimetres at each vertex of the white surface; about 0 where there is no cortex.</summary>
    public float[] VertexThickness { get; internal init; } = [];

    /// <summary>
    /// Whether each vertex of the white surface lies on the medial wall, which has no cortex. <see cref="Cruise"/> leaves it empty.
    /// </summary>
    public IReadOnlyList<bool> MedialWall { get; internal init; } = [];

    /// <summary>Doubts about the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Of the white matter, in degrees.</summary>
    internal double Roughness { get; init; }

    /// <summary>The thickness at the vertices that are not on the medial wall.</summary>
    internal IEnumerable<float> OffTheWall => VertexThickness.Where((_, vertex) => !MedialWall[vertex]);

    internal Quantiles CortexThickness => Quantiles.Of(OffTheWall);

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
        MedialWall = MedialWall,
        Roughness = Roughness,
    };

    /// <summary>Voxels that lie between this result's are classed by where the surfaces pass them.</summary>
    internal Volume<byte> CortexOn(Grid grid)
    {
        if (grid.LandsOn(Cortex.Grid))
        {
            return Cortex.NearestOn(grid);
        }

        Box box = grid.PartUnder(Cortex.Grid);
        Grid part = grid.Crop(box);
        return NestedLevelSets.Classify(White.LinearOn(part, Band), Pial.LinearOn(part, Band), (float)Cortex.Grid.Spacing.X).Uncrop(box, grid);
    }

    /// <param name="cortex">From <see cref="CortexOn"/>.</param>
    internal Volume<float> ThicknessOn(Volume<byte> cortex)
    {
        if (cortex.Grid.LandsOn(Cortex.Grid))
        {
            return Thickness.NearestOn(cortex.Grid);
        }

        Box box = cortex.Grid.PartUnder(Cortex.Grid);
        Volume<byte> grey = cortex.Crop(box).AnyOf((byte)1);
        return Thickness.LinearWithin(Cortex.AnyOf((byte)1), grey.Grid).WithoutMissing().Masked(grey).Uncrop(box, cortex.Grid);
    }

    internal CruiseResult On(Grid grid) => With(CortexOn(grid));

    private CruiseResult With(Volume<byte> cortex) => new()
    {
        Cortex = cortex,
        White = White.LinearOn(cortex.Grid, Band),
        Central = Central.LinearOn(cortex.Grid, Band),
        Pial = Pial.LinearOn(cortex.Grid, Band),
        Thickness = ThicknessOn(cortex),
        Band = Band,
        WhiteSurface = WhiteSurface,
        PialSurface = PialSurface,
        VertexThickness = VertexThickness,
        Warnings = Warnings,
    };
}
