using Gyrus.Imaging;
using Gyrus.Surfaces;
using Gyrus.Surfaces.Deformation;

namespace Gyrus.Laminar;

/// <summary>The cortical trajectory through each vertex of a surface: a mesh at every depth, and the values of images there.</summary>
public sealed class VertexProfiles
{
    private readonly Trajectories lines;
    private readonly Mesh start;

    /// <summary>Traces the trajectories.</summary>
    /// <param name="layering">The cortex.</param>
    /// <param name="surface">A mesh at any depth in the cortex; by default the white surface of the layering.</param>
    /// <param name="options">The depths and the interpolation.</param>
    /// <param name="cancellation">Stops the tracing.</param>
    public VertexProfiles(LayeringResult layering, Mesh? surface = null, ProfileOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ProfileOptions();
        surface ??= MarchingCubes.Extract(layering.Boundaries.Inner, cancellation);
        start = surface;
        lines = new Trajectories(layering, Trajectories.InVoxels(layering, surface.Vertices), options, cancellation);
        int astray = lines.Astray;
        if (astray == lines.Count)
        {
            throw new InputException("no vertex lies at the cortex; check that the surface is in the same world space and is not inflated.");
        }

        Warnings = astray == 0 ? [] : [$"{astray:N0} of {lines.Count:N0} vertices are not at the cortex; they stay in place and have no values."];
    }

    /// <summary>The depths that are sampled.</summary>
    public IReadOnlyList<double> Depths => lines.Depths;

    /// <summary>Tells of vertices that are not at the cortex, such as those of the medial wall.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The surface at one of <see cref="Depths"/>, with the same vertex numbers and triangles at every depth. Where it would pass
    /// through itself, as between touching banks, its vertices are eased off their trajectories until it does not.
    /// </summary>
    public Mesh MeshAt(int depthIndex)
    {
        var mesh = new Mesh(lines.World(depthIndex), start.Triangles);
        Untangling.Run(start, mesh, new VertexRings(start), [1], CancellationToken.None);
        return mesh;
    }

    /// <summary>The value of an image, on any grid, on each trajectory at one of <see cref="Depths"/>; NaN where there is none.</summary>
    public float[] Sample(Volume<float> image, int depthIndex)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)depthIndex, (uint)Depths.Count, nameof(depthIndex));
        return lines.Sample(image, depthIndex..(depthIndex + 1))[0];
    }
}
