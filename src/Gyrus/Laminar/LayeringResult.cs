using System.Runtime.CompilerServices;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>A layered cortex: the start of every laminar analysis. Its images are made when they are first read.</summary>
public sealed class LayeringResult
{
    private readonly Lazy<Volume<float>> depth, thickness;
    private readonly Lazy<Volume<byte>> layers;
    private readonly Lazy<DepthField> depthField;

    internal LayeringResult(Boundaries boundaries, Ribbon ribbon, BoundaryDistances distances, float[] potential, float[] nodeDepths)
    {
        (Boundaries, Ribbon, Distances, Potential, NodeDepths) = (boundaries, ribbon, distances, potential, nodeDepths);
        depthField = new(() => new DepthField(this));
        depth = new(() => Paint(DepthOf));
        thickness = new(() => Paint(distances.Thickness));
        layers = new(() => Paint(LayerOf));
    }

    /// <summary>The grid of all images.</summary>
    public Grid Grid => Boundaries.Whole;

    /// <summary>The number of layers.</summary>
    public int LayerCount { get; internal init; }

    /// <summary>From 0 at white matter to 1 at the pial surface; 0 where there is no layer.</summary>
    public Volume<float> Depth => depth.Value;

    /// <summary>Equal steps of depth, from 1 for the deepest; 0 outside the cortex and where depth is undefined.</summary>
    public Volume<byte> Layers => layers.Value;

    /// <summary>The sum of a voxel's distances from both surfaces, in millimetres; 0 where there is no layer.</summary>
    public Volume<float> Thickness => thickness.Value;

    /// <summary>Where depth is undefined or uncertain.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>A name and a colour for each layer.</summary>
    public IEnumerable<Label> LayerNames => Enumerable.Range(1, LayerCount).Select(layer => Label.WithDefaultColour(layer, $"layer-{layer}"));

    internal Boundaries Boundaries { get; }

    internal Ribbon Ribbon { get; }

    internal BoundaryDistances Distances { get; }

    /// <summary>The field at each node whose gradient the cortical trajectories follow.</summary>
    internal float[] Potential { get; }

    internal DepthField Field => depthField.Value;

    /// <summary>Depth at each node, continued past 0 and 1 at boundary nodes.</summary>
    internal float[] NodeDepths { get; }

    /// <summary>The level set, in millimetres, of the surface at a depth from 0 to 1.</summary>
    public Volume<float> LevelSetAt(double depth, LevelSetOptions? options = null, CancellationToken cancellation = default)
    {
        float level = depth is >= 0 and <= 1 ? (float)depth : throw new InputException($"a depth lies between 0 and 1, but {depth} was given.");
        Scratchwork.Release(Grid);
        Volume<float> field = level == 0 ? Boundaries.Inner : level == 1 ? Boundaries.Outer : FieldAt(level);
        return LevelSet.Redistance(Boundaries.Uncrop(field, outside: 1), options, cancellation);
    }

    /// <summary>The index of a node in an image on <see cref="Grid"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int VoxelOf(int node)
    {
        (int x, int y, int z) = Ribbon.Grid.Position(Ribbon.Voxels[node]);
        return Grid.Index(x + Boundaries.Box.StartX, y + Boundaries.Box.StartY, z + Boundaries.Box.StartZ);
    }

    internal bool HasLayer(int node) => Ribbon.Tissues[node] >= Tissue.Grey;

    internal float DepthOf(int node) => Ribbon.IsGrey(node) ? NodeDepths[node] : 1;

    internal byte LayerOf(int node) => LayerAt(DepthOf(node));

    internal byte LayerAt(float depth) => (byte)Math.Min((int)(depth * LayerCount) + 1, LayerCount);

    /// <summary>A new image with a value at each node that has a layer.</summary>
    internal Volume<T> Paint<T>(Func<int, T> value)
        where T : unmanaged
    {
        var volume = new Volume<T>(Grid);
        Parallelism.ForRanges(Ribbon.Count, (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                if (HasLayer(node))
                {
                    volume.Data[VoxelOf(node)] = value(node);
                }
            }
        });
        return volume;
    }

    /// <summary>Away from the cortex a blend of the two surfaces keeps the level sets nested, and joins them where the surfaces meet.</summary>
    private Volume<float> FieldAt(float level)
    {
        var field = new Volume<float>(Ribbon.Grid);
        Parallelism.ForRanges(field.Data.Length, (start, end) =>
        {
            (float[] inner, float[] outer, float[] blend) = (Boundaries.Inner.Data, Boundaries.Outer.Data, field.Data);
            for (int i = start; i < end; i++)
            {
                blend[i] = inner[i] + level * (float.MinNative(outer[i], inner[i]) - inner[i]);
            }
        });

        // The fields of masks change by about 1 in a voxel, and level sets by 1 in a millimetre.
        float voxel = Ribbon.FinestStep, unit = Boundaries.MayBeDistances ? 1 : 1 / voxel;
        Parallelism.ForRanges(Ribbon.Count, (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                if (float.IsFinite(NodeDepths[node]))
                {
                    field.Data[Ribbon.Voxels[node]] = (NodeDepths[node] - level) * Math.Max(Distances.Thickness(node), voxel) * unit;
                }
            }
        });
        return field;
    }
}
