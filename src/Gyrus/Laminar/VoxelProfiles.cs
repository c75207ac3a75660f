using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>
/// The cortical trajectory through each voxel. They are traced once, and then sample any number of images, on any grid, in world space.
/// </summary>
public sealed class VoxelProfiles
{
    private readonly LayeringResult layering;
    private readonly Trajectories lines;
    private readonly int[] nodes;
    private readonly (int Label, int[] Lines)[] regions;

    /// <summary>Traces the trajectories.</summary>
    /// <param name="layering">The cortex.</param>
    /// <param name="regions">Labels on any grid; voxels labelled 0 are left out. Without them the whole cortex is region 1.</param>
    /// <param name="options">The depths and the interpolation.</param>
    /// <param name="cancellation">Stops the tracing.</param>
    public VoxelProfiles(
        LayeringResult layering, Volume<int>? regions = null, ProfileOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ProfileOptions();
        (this.layering, Ribbon ribbon) = (layering, layering.Ribbon);
        Overlap.Require(regions, layering.Grid, "the image of regions");
        int[]? labels = regions?.NearestOn(ribbon.Grid).Data;
        int LabelOf(int node) => labels?[ribbon.Voxels[node]] ?? 1;
        nodes = [.. Enumerable.Range(0, ribbon.Count).Where(node => layering.HasLayer(node) && LabelOf(node) != 0)];
        if (nodes.Length == 0)
        {
            throw new InputException("no region overlaps the cortex; check that both lie in the same world space.");
        }

        this.regions = [.. Enumerable.Range(0, nodes.Length).GroupBy(line => LabelOf(nodes[line])).OrderBy(group => group.Key)
            .Select(group => (group.Key, group.ToArray()))];
        lines = new Trajectories(layering, Array.ConvertAll(nodes, ribbon.Position), options, cancellation);
    }

    /// <summary>The grid of the layering, and of the images that <see cref="Sample"/> makes.</summary>
    public Grid Grid => layering.Grid;

    /// <summary>The depths that are sampled.</summary>
    public IReadOnlyList<double> Depths => lines.Depths;

    /// <summary>
    /// An image on the layering's grid in which each voxel holds the value that its trajectory meets at one of <see cref="Depths"/>.
    /// It is NaN where the image does not reach, and 0 outside the cortex or the regions.
    /// </summary>
    public Volume<float> Sample(Volume<float> image, int depthIndex)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)depthIndex, (uint)Depths.Count, nameof(depthIndex));
        float[] values = lines.Sample(image, depthIndex..(depthIndex + 1))[0];
        var frame = new Volume<float>(layering.Grid);
        for (int line = 0; line < nodes.Length; line++)
        {
            frame.Data[layering.VoxelOf(nodes[line])] = values[line];
        }

        return frame;
    }

    /// <summary>The profile of each region, ordered by region and then by depth.</summary>
    public IReadOnlyList<ProfilePoint> Summarise(Volume<float> image)
    {
        float[][] values = lines.Sample(image, Range.All);
        return Parallelism.Map(regions.Length * Depths.Count, i =>
        {
            (int region, int depth) = Math.DivRem(i, Depths.Count);
            return new ProfilePoint(regions[region].Label, Depths[depth], values[depth], regions[region].Lines);
        });
    }
}
