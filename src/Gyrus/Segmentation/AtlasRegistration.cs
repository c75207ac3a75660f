using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Registration;

namespace Gyrus.Segmentation;

/// <summary>The registrations that carry an atlas to a subject. Lengths are in the atlas's voxels, so any species' atlas will do.</summary>
internal static class AtlasRegistration
{
    private const double CoarseVoxels = 2.5, FineVoxels = 1.2, FinestWorthKeeping = 0.85, SkullReachVoxels = 14, BrainReachVoxels = 2;

    /// <summary>The smoothing of a bare brain's coarse deformation, in working voxels: too stiff to follow a lump that a mask has kept.</summary>
    private const double BareStiffness = 1.6;

    /// <summary>Fit scores. With the built-in atlas, heads reach 0.66 to 0.77 and then about 0.8; a layered ball reaches 0.45.</summary>
    private static readonly (double Refusal, double Warning) CoarseLimits = (0.52, 0.6), FineLimits = (0.55, 0.68);

    /// <summary>An image that is smaller or larger across than the atlas by this factor is refused before any registration.</summary>
    private const double LargestExtentRatio = 6;

    /// <summary>How far beyond the atlas's brain a coarse fit is inverted, in coarse voxels.</summary>
    private const int InverseMargin = 6;

    /// <summary>Finds the brain from any tilt, with an affine and a coarse deformable step.</summary>
    public static (AtlasFit Fit, List<string> Warnings) Locate(
        BrainAtlas atlas, Volume<float> image, bool hasSkull, bool isT1Weighted, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        double voxel = atlas.VoxelSize, ratio = Across(image.Grid) / Across(atlas.Topology.Grid);
        if (ratio is < 1 / LargestExtentRatio or > LargestExtentRatio)
        {
            throw new InputException(
                $"the image is {Across(image.Grid):F0} mm across and the {atlas.Name} atlas's brain {Across(atlas.Topology.Grid):F0} mm. "
                + "Check the header's voxel sizes; another species needs an atlas of its own.");
        }

        Volume<byte> brain = atlas.BrainMask().NearestOn(atlas.Template.Grid);
        var options = new RegistrationOptions
        {
            Metric = isT1Weighted ? SimilarityMetric.LocalCorrelation : SimilarityMetric.MutualInformation,
            FixedMask = brain.Dilate((hasSkull ? SkullReachVoxels : BrainReachVoxels) * voxel),
            Search = OrientationSearch.Tilts,
            IsJudgedByCaller = true,
            Resolution = CoarseVoxels * voxel,
        };
        RegistrationResult result = HeadSearch.Run(hasSkull ? atlas.Template : atlas.Template.Masked(brain), image, options, progress, cancellation);
        var fit = new AtlasFit(ToAtlas(result, atlas), result.Score);

        // Mutual information has no scale to judge by; such a fit is judged once it has been refined on the tissue scale.
        string[] poor = isT1Weighted ? fit.JudgeScore(atlas, image, CoarseLimits) : [];
        return (fit, [.. poor, .. fit.JudgeExtent(atlas, image, result.Affine), .. HeadSearch.JudgeTurn(result.Affine)]);
    }

    /// <summary>Fits the atlas's bare brain to a roughly stripped one, and returns the map from the subject to the atlas.</summary>
    public static Transform FitOutline(BrainAtlas atlas, Volume<float> bare, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Volume<byte> brain = atlas.BrainMask().NearestOn(atlas.Template.Grid);
        var options = new RegistrationOptions
        {
            FixedMask = brain.Dilate(BrainReachVoxels * atlas.VoxelSize),
            Resolution = CoarseVoxels * atlas.VoxelSize,
            FieldSmoothing = BareStiffness,
            IsJudgedByCaller = true,
        };
        return ToAtlas(HeadSearch.Run(atlas.Template.Masked(brain), bare, options, progress, cancellation), atlas);
    }

    /// <summary>Matches the brain in detail, from a start that is right to a few millimetres.</summary>
    public static (AtlasFit Fit, string[] Warnings) Refine(
        BrainAtlas atlas, Volume<float> brainImage, Volume<byte> mask, Transform start,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        // A start that is no affine is applied on the image's own grid, which for a fine scan costs more than the fit.
        if (brainImage.Grid.Spacing.X < FinestWorthKeeping * atlas.VoxelSize)
        {
            brainImage = Gaussian.Downsample(brainImage, brainImage.Grid.WithSpacing(atlas.VoxelSize));
            mask = mask.NearestOn(brainImage.Grid);
        }

        var options = new RegistrationOptions
        {
            FixedMask = mask.Dilate(BrainReachVoxels * atlas.VoxelSize),

            // Correlation is blind inside a uniform region, such as a cerebellum that is larger than the atlas's.
            Channels = [new ChannelPair(brainImage, atlas.TissueTemplate, SimilarityMetric.SquaredDifference)],
            Initial = start,
            SkipLinear = true,
            IsJudgedByCaller = true,
            Resolution = FineVoxels * atlas.VoxelSize,
        };
        RegistrationResult result = ImageRegistration.Register(brainImage, atlas.TissueTemplate, options, progress, cancellation);
        var fit = new AtlasFit(result.Forward, result.Score);
        return (fit, fit.JudgeScore(atlas, brainImage, FineLimits));
    }

    /// <summary>The inverse of a coarse fit, solved once on a grid as coarse instead of again for every voxel that is mapped.</summary>
    private static Transform ToAtlas(RegistrationResult result, BrainAtlas atlas)
    {
        var linear = new AffineTransform(result.Affine);
        Grid grid = atlas.Topology.Grid.WithSpacing(CoarseVoxels * atlas.VoxelSize);
        return linear.Inverse().Then(DisplacementField.Sample(linear.Then(result.Inverse), grid.Crop(Box.Of(grid).Grow(InverseMargin))));
    }

    private static double Across(Grid grid) => Math.Cbrt(grid.Count * grid.VoxelVolume);
}
