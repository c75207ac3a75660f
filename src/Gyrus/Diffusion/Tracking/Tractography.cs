using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Tracking;

/// <summary>Traces fibres through a diffusion scan.</summary>
public static class Tractography
{
    private const int EulerCount = 1_000_000;

    /// <summary>Fits the models now; the streamlines are traced as the result's tractogram is enumerated.</summary>
    public static TrackingResult Track(
        DiffusionScan scan, TrackingOptions? options = null, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new TrackingOptions();
        if (options.Count < 1 || options is { Count: not null, SeedSpacing: not null })
        {
            throw new InputException("give either a positive count of streamlines or a seed spacing, not both.");
        }

        scan = scan.Acquired();
        Shells.RequireTensor(scan.Gradients);
        Volume<byte> mask = scan.BrainMask(options.Mask);
        Overlap.Require(options.Seeds, mask.Grid, "the seed region");
        foreach (Volume<byte> region in options.Include.Concat(options.Exclude))
        {
            Overlap.Require(region, mask.Grid, "a region to include or exclude");
        }

        TensorResult tensors = TensorModel.Fit(scan, new TensorOptions { Mask = mask }, progress, cancellation);
        TrackingLimits limits = TrackingLimits.Resolve(options, mask, tensors.Fa);
        Volume<byte> tissue = mask.And(tensors.Fa.Above(limits.FaThreshold));
        bool euler = options.Algorithm == TrackingAlgorithm.Euler;
        int? count = options.Count ?? (euler && options.SeedSpacing is null ? EulerCount : null);
        Vector3D spacing = options.SeedSpacing is { } millimetres ? new(millimetres, millimetres, millimetres) : mask.Grid.Spacing;
        var seeds = new SeedSource(options.Seeds ?? (tissue.CountInside() > 0 ? tissue : mask), count is null ? spacing : null);

        OdfResult? odf = FitOdf(scan, options, mask, progress, cancellation);
        var run = new TrackingRun(Tracers(options, limits, mask, tissue, tensors, odf), seeds, options, count);
        IReadOnlyList<string> faults = options.CheckGradients ? GradientCheck.Judge(scan.Gradients, tensors, mask).Warnings : [];
        return new TrackingResult(run, limits, tensors, [.. odf?.Warnings ?? [], .. faults], progress, cancellation);
    }

    private static OdfResult? FitOdf(
        DiffusionScan scan, TrackingOptions options, Volume<byte> mask, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        OdfOptions odf = options.Odf with { Mask = mask };
        bool resolvesCrossings = Shells.CountAxes(scan.Gradients, Shells.Choose(scan.Gradients, odf.Shell)) >= Harmonics.Count(OdfModel.QBallOrder);
        bool wantsOdf = odf.Order is not null || (options.Algorithm == TrackingAlgorithm.Particle && resolvesCrossings);
        return options.Model switch
        {
            FibreModel.Csd => OdfModel.Deconvolve(scan, odf, progress, cancellation),
            FibreModel.Tensor => null,
            FibreModel.Auto when !wantsOdf => null,
            _ => OdfModel.QBall(scan, odf, progress, cancellation),
        };
    }

    private static Func<ITracer> Tracers(
        TrackingOptions options, TrackingLimits limits, Volume<byte> mask, Volume<byte> tissue, TensorResult tensors, OdfResult? odf)
    {
        bool euler = options.Algorithm == TrackingAlgorithm.Euler;
        if (euler && odf is null)
        {
            var tensorField = new TensorField(tensors, mask, limits.FaThreshold);
            return () => new EulerTracer<TensorField>(tensorField, mask, limits);
        }

        var peaks = new PeakField(
            tissue, (voxel, rank) => odf?.PeakAt(voxel, rank) ?? (rank == 0 ? tensors.DirectionAt(voxel) : default), limits.SmallestCosine);
        return euler ? () => new EulerTracer<PeakField>(peaks, mask, limits) : ParticleTracer.Factory(peaks, tissue, limits, options);
    }
}
