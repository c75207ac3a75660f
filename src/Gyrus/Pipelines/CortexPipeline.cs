using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Segmentation;

namespace Gyrus.Pipelines;

/// <summary>From a head scan to cortical layers: stripping, segmentation, and the surfaces and layers of both hemispheres.</summary>
public static class CortexPipeline
{
    internal static readonly (Side Side, BrainRegion Region)[] Sides =
        [(Side.Left, BrainRegion.LeftCerebrum), (Side.Right, BrainRegion.RightCerebrum)];

    /// <summary>Runs every step. A scan that is empty or shows no brain raises <see cref="InputException"/>.</summary>
    public static CortexResult Run(
        HeadScan scan, CortexOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CortexOptions();
        (Volume<byte> mask, SkullStrippingResult? stripping) = Strip(scan, options, progress, cancellation);
        MgdmResult segmentation = Segment(scan, (mask, stripping), options, progress, cancellation);
        CruiseResult[] surfaces = FindSurfaces(segmentation, options, progress, cancellation);
        Hemisphere[] hemispheres = Layer(surfaces, options, progress, cancellation);
        return new CortexResult(
            mask, stripping, segmentation, hemispheres, [.. stripping?.Warnings ?? [], .. segmentation.Warnings, .. Doubts(surfaces)]);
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
        var settings = new MgdmOptions { Atlas = options.Atlas, Segmentation = options.Segmentation, Start = brain.Stripping?.Fit };
        return Mgdm.SegmentWithin(scan.Contrasts, brain.Mask, settings, progress, cancellation);
    }

    /// <summary>The surfaces of each of <see cref="Sides"/>.</summary>
    internal static CruiseResult[] FindSurfaces(
        MgdmResult segmentation, CortexOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        IProgress<ProgressUpdate>? step = progress.Begin("Finding surfaces (CRUISE)");
        return Parallelism.Map(
            Sides.Length,
            i => Cruise.ReconstructWithin(
                RegionExtraction.Extract(segmentation.Memberships, Sides[i].Region), options.Surfaces, i == 0 ? step : null, cancellation),
            cancellation);
    }

    internal static Hemisphere[] Layer(
        CruiseResult[] surfaces, CortexOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        IProgress<ProgressUpdate>? step = progress.Begin("Layering");
        return Parallelism.Map(
            Sides.Length,
            i => new Hemisphere(
                Sides[i].Side, surfaces[i],
                Layering.FromLevelSets(surfaces[i].White, surfaces[i].Pial, options.Layering, i == 0 ? step : null, cancellation)),
            cancellation);
    }

    internal static IEnumerable<string> Doubts(CruiseResult[] surfaces)
    {
        const double LargestAsymmetry = 1.25;
        foreach ((int index, CruiseResult side) in surfaces.Index())
        {
            foreach (string warning in side.Warnings)
            {
                yield return $"{Hemisphere.NameOf(Sides[index].Side)} hemisphere: {warning}";
            }
        }

        int[] sizes = [.. surfaces.Select(side => side.Cortex.Data.AsSpan().Count((byte)1))];
        if (sizes.Max() > LargestAsymmetry * sizes.Min())
        {
            yield return $"one hemisphere has only {(double)sizes.Min() / sizes.Max():P0} of the other's cortex; "
                + "check the mask and the segmentation.";
        }
    }
}
