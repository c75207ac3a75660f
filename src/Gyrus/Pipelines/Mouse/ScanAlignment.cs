using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>The affine step from the anatomical scan to another scan of its session.</summary>
internal static class ScanAlignment
{
    /// <summary>In millimetres: the rim around the brain that counts, so that its outline does, and the finest working voxel.</summary>
    private const double Rim = 0.5, Resolution = 0.15;

    /// <summary>Distortion stretches an echo-planar image by less than this; a fit that does more has gone astray.</summary>
    private const double LargestStretch = 1.3;

    /// <summary>Below the first score the headers' orientation is doubted, and below the second the scan is refused.</summary>
    private const double DoubtfulScore = 0.2, LeastScore = 0.05;

    /// <summary>The factor by which another orientation must beat the headers' own.</summary>
    private const double ClearGain = 1.3;

    /// <summary>Scans of one session share their faults of axes. A scale of ten may have been given to only some of them.</summary>
    public static HeaderCorrection CarryOver(HeaderCorrection anatomy, Grid stored) => new(
        stored, AxisCodes.Of(stored.Moved(anatomy.Matrix)), anatomy.Scale * TenfoldHeaders.FactorFor(stored, anatomy.Stored));

    /// <summary>Registers a volume that lies in its header's world.</summary>
    public static AlignedScan Align(
        Volume<float> stored, FittedAnatomy anatomy, bool likeT2Weighted, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        progress.Report("Aligning to the anatomical scan");
        HeaderCorrection header = CarryOver(anatomy.Brain.Header, stored.Grid);
        Volume<float> reference = header.Apply(stored.WithoutExtremes()).WithoutMissing();
        Volume<float> target = Gaussian.Downsample(anatomy.Brain.Corrected, anatomy.Grid.WithSpacing(Coarser(anatomy.Grid.Spacing)));
        var options = new RegistrationOptions
        {
            Model = TransformModel.Affine,
            Metric =
                likeT2Weighted && anatomy.Kind != MouseScanKind.T1Weighted ? SimilarityMetric.LocalCorrelation : SimilarityMetric.MutualInformation,
            FixedMask = anatomy.Brain.Mask.NearestOn(target.Grid).Dilate(anatomy.Brain.WasStripped ? 0 : Rim),
            Search = OrientationSearch.None,
            Resolution = Resolution,

            // A mouse's echo-planar image shows too little inside the brain to be judged by its detail.
            IsJudgedByCaller = true,
        };
        RegistrationResult Fit(RegistrationOptions settings) =>
            ImageRegistration.Register(target, reference, settings, null, cancellation) is var affine && IsMild(affine.Affine)
                ? affine
                : ImageRegistration.Register(target, reference, settings with { Model = TransformModel.Rigid }, null, cancellation);

        (RegistrationResult fit, List<string> warnings) = (Fit(options), []);
        if (fit.Score < DoubtfulScore && Fit(options with { Search = OrientationSearch.All }) is var turned && turned.Score > ClearGain * fit.Score)
        {
            fit = turned;
            warnings.Add("it does not lie where the anatomical scan's header would put it, and was placed by its anatomy; check left and right.");
        }

        if (header.Scale != anatomy.Brain.Header.Scale)
        {
            warnings.Add($"its header is on another scale than the anatomical scan's; its lengths are multiplied by {header.Scale:G3}.");
        }

        if (fit.Score < DoubtfulScore)
        {
            warnings.Add(fit.Score >= LeastScore
                ? $"it matches the anatomical scan poorly (fit score {fit.Score:F2}); check its outlines in the report."
                : throw new InputException($"it does not match the anatomical scan (fit score {fit.Score:F2}); is it of the same head?"));
        }

        return new AlignedScan(header, reference, fit.Affine.Inverse(), anatomy) { FitScore = fit.Score, Warnings = warnings };
    }

    private static Vector3D Coarser(Vector3D spacing) =>
        new(Math.Max(spacing.X, Resolution), Math.Max(spacing.Y, Resolution), Math.Max(spacing.Z, Resolution));

    private static bool IsMild(Affine map) =>
        Enumerable.Range(0, 3).All(axis => map.Column(axis).Length is < LargestStretch and > 1 / LargestStretch);
}
