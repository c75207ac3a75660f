using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Segmentation;
using Gyrus.Surfaces;

namespace Gyrus.Cortex;

/// <summary>Cortical reconstruction using implicit surface evolution (Han et al. 2004).</summary>
public static class Cruise
{
    /// <summary>Where banks touch, the pial surface runs through a sheet of voxels. Within this share of a voxel they are cortex.</summary>
    private const float OnSurface = 0.02f;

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
        float voxel = (float)inputs.Grid.Spacing.X, band = (float)options.MaximumThickness + voxel;
        progress.Report("White surface");
        Volume<float> white = WhiteSurface.Find(inputs.White, inputs.IsCutOff, options, cancellation);
        progress.Report("Pial surface");
        Volume<float> pial = PialSurface.Find(white, inputs.Tissue, options, cancellation);
        TensorPrimitives.Min(pial.Data, white.Data, pial.Data);

        progress.Report("Distances and meshes");
        (Mesh whiteMesh, Mesh pialMesh) = (MarchingCubes.Extract(white, cancellation), MarchingCubes.Extract(pial, cancellation));
        (white, pial) = (Redistancing.Apply(white, band, cancellation), Redistancing.Apply(pial, band, cancellation));
        TensorPrimitives.Min(pial.Data, white.Data, pial.Data);
        var span = new Volume<float>(white.Grid);
        TensorPrimitives.Subtract(white.Data, pial.Data, span.Data);
        Volume<byte> cortex = Classify(white, pial, voxel);
        return new CruiseResult
        {
            Cortex = cortex,
            White = white,
            Central = Central(white, pial, band, cancellation),
            Pial = pial,
            Thickness = span.Masked(cortex.AnyOf((byte)1)),
            Band = band,
            WhiteSurface = whiteMesh,
            PialSurface = pialMesh,
            VertexThickness = VertexThickness.Measure(whiteMesh, white, pial),
            Warnings = inputs.IsCutOff
                ? ["the white matter reaches the edge of the image, so the surfaces are closed beyond it and need not be spheres."]
                : [],
        };
    }

    internal static Volume<byte> Classify(Volume<float> white, Volume<float> pial, float voxel)
    {
        var classes = new Volume<byte>(white.Grid);
        for (int i = 0; i < classes.Data.Length; i++)
        {
            classes.Data[i] = white.Data[i] < 0 ? (byte)2 : pial.Data[i] <= OnSurface * voxel && pial.Data[i] < white.Data[i] ? (byte)1 : (byte)0;
        }

        return classes;
    }

    /// <summary>The surface as far from the white as from the pial one, as nearly as their topology allows.</summary>
    private static Volume<float> Central(Volume<float> white, Volume<float> pial, float band, CancellationToken cancellation)
    {
        var middle = new Volume<float>(white.Grid);
        TensorPrimitives.Add(white.Data, pial.Data, middle.Data);
        Volume<byte> mask = white.Below(0);
        TopologyFront.MoveTo(mask, middle, band);
        for (int i = 0; i < mask.Data.Length; i++)
        {
            middle.Data[i] = mask.Data[i] != 0 ? float.MinNative(middle.Data[i], -1e-3f) : float.MaxNative(middle.Data[i], 1e-3f);
        }

        Volume<float> central = Redistancing.Apply(middle, band, cancellation);
        TensorPrimitives.Clamp<float>(central.Data, pial.Data, white.Data, central.Data);
        return central;
    }
}
