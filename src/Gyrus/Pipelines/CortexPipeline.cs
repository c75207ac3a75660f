using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Cortex.Placement;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Segmentation;

namespace Gyrus.Pipelines;

/// <summary>From a head scan to cortical layers: stripping, segmentation, and the surfaces and layers of both hemispheres.</summary>
public static class CortexPipeline
{
    internal static readonly Side[] Sides = [Side.Left, Side.Right];

    /// <summary>Runs every step. A scan that is empty or shows no brain raises <see cref="InputException"/>.</summary>
    public static CortexResult Run(
        HeadScan scan, CortexOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CortexOptions();
        (Volume<byte> mask, SkullStrippingResult? stripping) = Strip(scan, options, progress, cancellation);
        MgdmResult segmentation = Segment(scan, (mask, stripping), options, progress, cancellation);
        CruiseResult[] surfaces = FindSurfaces(scan, segmentation, options, progress, cancellation);
        Hemisphere[] hemispheres = Layer(surfaces, options, progress, cancellation);
        string[] warnings = [.. stripping?.Warnings ?? [], .. segmentation.Warnings, .. Doubts(scan, segmentation, surfaces)];
        return new CortexResult(mask, stripping, segmentation, hemispheres, warnings);
    }

    /// <summary>The mask on the scan's grid, and how it was found unless it was given.</summary>
    internal static (Volume<byte> Mask, SkullStrippingResult? Stripping) Strip(
        HeadScan scan, CortexOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Slab.Refuse(scan.Grid, options.Atlas ?? BrainAtlas.BuiltIn);
        SkullStrippingResult? stripping = options.Mask is null
            ? SkullStripping.Strip(scan, new SkullStrippingOptions { Atlas = options.Atlas }, progress.Begin("Stripping the skull"), cancellation)
            : null;
        return (stripping?.Mask ?? options.Mask!.PlacedOn(scan.Grid, "the brain mask"), stripping);
    }

    internal static MgdmResult Segment(
        HeadScan scan, (Volume<byte> Mask, SkullStrippingResult? Stripping) brain, CortexOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        var settings = new MgdmOptions
        {
            Atlas = options.Atlas,
            Segmentation = options.Segmentation,
            Resolution = options.Resolution,
            Start = brain.Stripping?.Fit,
        };
        return Mgdm.SegmentWithin(scan.Contrasts, brain.Mask, settings, progress, cancellation);
    }

    /// <summary>The surfaces of each of <see cref="Sides"/>.</summary>
    internal static CruiseResult[] FindSurfaces(
        HeadScan scan, MgdmResult segmentation, CortexOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        CruiseOptions settings = options.Surfaces;
        foreach ((Volume<float>? image, bool isFlair) in new[] { (options.T2Weighted, false), (options.Flair, true) })
        {
            if (image is not null)
            {
                string name = isFlair ? "FLAIR" : "T2-weighted scan";
                progress.Report($"Aligning the {name}");
                settings = Informed(settings, new SecondContrast(image, name, scan.AsT1Weighted(), segmentation, cancellation), isFlair);
            }
        }

        IProgress<ProgressUpdate>? step = progress.Begin("Finding surfaces");
        return Parallelism.Map(
            Sides.Length,
            i => SurfacePlacement.Reconstruct(HemisphereImage.Of(segmentation, Sides[i], settings), settings, i == 0 ? step : null, cancellation),
            cancellation);
    }

    internal static Hemisphere[] Layer(
        CruiseResult[] surfaces, CortexOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        IProgress<ProgressUpdate>? step = progress.Begin("Layering");
        return Parallelism.Map(
            Sides.Length,
            i => new Hemisphere(
                Sides[i], surfaces[i],
                Layering.FromLevelSets(surfaces[i].White, surfaces[i].Pial, options.Layering, i == 0 ? step : null, cancellation)),
            cancellation);
    }

    internal static IEnumerable<string> Doubts(HeadScan scan, MgdmResult segmentation, CruiseResult[] surfaces) =>
        CortexVerdict.Of(scan.Grid, segmentation.Quality, segmentation.AtlasScale, surfaces[0], surfaces[1])
            .Where(check => !check.Holds).Select(check => check.Warning);

    private static CruiseOptions Informed(CruiseOptions settings, SecondContrast contrast, bool showsLesions)
    {
        Volume<float> dura = contrast.Dura();
        if (settings.Dura is { } known)
        {
            TensorPrimitives.Max(dura.Data, known.WithoutMissing().LinearOn(dura.Grid).Data, dura.Data);
        }

        return settings with { Dura = dura, Lesions = showsLesions ? contrast.Lesions() : settings.Lesions };
    }
}
