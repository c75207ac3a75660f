using Gyrus.Imaging;
using Gyrus.Surfaces;

namespace Gyrus.Cortex.Placement;

/// <summary>
/// Finds a hemisphere's surfaces in the scan itself: a solid white matter gives the topology, its mesh is moved to the edge that
/// the image shows, and the pial mesh is grown from that one.
/// </summary>
internal static class SurfacePlacement
{
    /// <summary>Meshes are made on a grid up to this much coarser than the image: a vertex is placed below the voxel, wherever it starts.</summary>
    private const double CoarsestMeshVoxels = 1.5;

    /// <summary>A grid that would be coarser by less than this factor is not worth the blur of resampling.</summary>
    private const double LeastCoarsening = 1.1;

    /// <summary>Distances are measured to the triangles this far, which covers both ends of each edge that a surface crosses.</summary>
    private const double ExactVoxels = 1.25;

    /// <summary>The meshes, with level sets that are measured from them.</summary>
    public static CruiseResult Reconstruct(
        HemisphereImage image, CruiseOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        CorticalMeshes meshes = Find(image, options, progress, cancellation);
        progress.Report("Distances");
        Scratchwork.Recycle(image.Grid);
        Volume<float> white = MeshLevelSet.Near(meshes.White, image.Grid, openSulci: false, isOriented: true, cancellation, ExactVoxels);
        Volume<float> pial = MeshLevelSet.Near(meshes.Pial, image.Grid, openSulci: true, isOriented: true, cancellation, ExactVoxels);
        return new CruiseResult(new NestedLevelSets(white, pial, options, cancellation))
        {
            WhiteSurface = meshes.White,
            PialSurface = meshes.Pial,
            VertexThickness = meshes.Thickness,
            MedialWall = meshes.MedialWall,
            Roughness = meshes.Roughness,
        };
    }

    private static CorticalMeshes Find(
        HemisphereImage image, CruiseOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        progress.Report("White matter");
        double voxel = image.Grid.Spacing.X, side = Math.Min(image.Unit, CoarsestMeshVoxels * voxel);
        var solid = new SolidWhiteMatter(image, side > LeastCoarsening * voxel ? image.Grid.WithSpacing(side) : image.Grid, cancellation);
        Mesh start = MarchingCubes.Extract(solid.LevelSet, cancellation);
        var frame = new MeshFrame(new VertexRings(start), (float)solid.LevelSet.Grid.Spacing.X, image.Unit);

        progress.Report("White surface");
        Scratchwork.Recycle(image.Grid);
        Mesh white = WhitePlacement.Run(start, frame, EdgeImages.ForWhite(image, solid), options, cancellation);
        bool[] wall = MedialWall.Find(white, frame.Rings, image, cancellation);
        progress.Report("Pial surface");
        Mesh pial = PialPlacement.Run(white, frame, EdgeImages.ForPial(image, solid), image.Quality.Noise, wall, options, cancellation);
        float[] thickness = ColumnThickness.Measure(white, pial, frame.Rings, wall);
        return new CorticalMeshes(white, pial, thickness, wall, Roughness.Of(start, frame, wall));
    }
}
