using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;

namespace Gyrus.Pipelines;

/// <summary>The cortex of one side.</summary>
public sealed class Hemisphere
{
    internal Hemisphere(Side side, CruiseResult surfaces, LayeringResult layers) => (Side, Surfaces, Layers) = (side, surfaces, layers);

    /// <summary>Left or right.</summary>
    public Side Side { get; }

    /// <summary>Its surfaces and thickness.</summary>
    public CruiseResult Surfaces { get; }

    /// <summary>Its depth and layers.</summary>
    public LayeringResult Layers { get; }

    internal string Name => NameOf(Side);

    internal Quantiles Thickness => field ??= Surfaces.CortexThickness;

    internal static string NameOf(Side side) => side == Side.Left ? "left" : "right";

    /// <summary>Depth and layers on another grid. Between the working grid's voxels, depth is interpolated within the cortex.</summary>
    internal (Volume<float> Depth, Volume<byte> Layers) LayersOn(Grid grid)
    {
        if (grid.LandsOn(Layers.Grid))
        {
            return (Layers.Depth.NearestOn(grid), Layers.Layers.NearestOn(grid));
        }

        Box box = grid.PartUnder(Layers.Grid);
        Volume<byte> grey = Surfaces.CortexOn(grid).Crop(box).AnyOf((byte)1);
        Volume<float> depth = Layers.Depth.LinearWithin(Layers.Layers.Above((byte)0), grey.Grid).Masked(grey, float.NaN);
        var layers = new Volume<byte>(grey.Grid, Array.ConvertAll(depth.Data, value => float.IsFinite(value) ? Layers.LayerAt(value) : (byte)0));
        return (depth.WithoutMissing().Uncrop(box, grid), layers.Uncrop(box, grid));
    }
}
