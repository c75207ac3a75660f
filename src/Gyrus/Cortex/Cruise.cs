using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Segmentation;
using Gyrus.Surfaces;

namespace Gyrus.Cortex;

/// <summary>Cortical reconstruction using implicit surface evolution (Han et al. 2004).</summary>
public static class Cruise
{
    /// <summary>
    /// Finds nested white, central and pial surfaces. Each has the topology of a sphere, unless the image's edge cuts
    /// through the white matter: then its pieces and large loops are kept. Volumes lie on the tissues' grid.
    /// </summary>
    public static CruiseResult Reconstruct(
        RegionTissues tissues, CruiseOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        ReconstructWithin(tissues, options ?? new CruiseOptions(), progress, cancellation).On(tissues.Inside.Grid);

    /// <summary>Reconstructs on a working grid around the cortex, and leaves the result there.</summary>
    internal static CruiseResult ReconstructWithin(
        RegionTissues tissues, CruiseOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        var inputs = new CruiseInputs(tissues, options);
        progress.Report("White surface");
        Volume<float> white = WhiteSurface.Find(inputs.White, inputs.IsCutOff, options, cancellation);
        progress.Report("Pial surface");
        Volume<float> pial = PialSurface.Find(white, inputs.Tissue, options, cancellation);
        TensorPrimitives.Min(pial.Data, white.Data, pial.Data);

        progress.Report("Distances and meshes");
        Mesh whiteMesh = MarchingCubes.Extract(white, cancellation), pialMesh = MarchingCubes.Extract(pial, cancellation);
        var levelSets = new NestedLevelSets(white, pial, options, cancellation);
        return new CruiseResult(levelSets)
        {
            WhiteSurface = whiteMesh,
            PialSurface = pialMesh,
            VertexThickness = VertexThickness.Measure(whiteMesh, levelSets.White, levelSets.Pial),
            Warnings = inputs.IsCutOff
                ? ["the white matter reaches the edge of the image, so the surfaces are closed beyond it and need not be spheres."]
                : [],
        };
    }
}
