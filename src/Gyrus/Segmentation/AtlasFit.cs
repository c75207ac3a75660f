using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Segmentation;

/// <summary>Where an atlas lies in a subject, and whether that can be believed.</summary>
/// <param name="ToAtlas">Maps the subject's points to the atlas's.</param>
/// <param name="Score">The registration's fit score. A deformation lifts even an unrelated image to about 0.35; the same image has 1.</param>
internal sealed record AtlasFit(Transform ToAtlas, double Score)
{
    /// <summary>The least share of the atlas's brain that an image must show.</summary>
    private const double LeastCoverage = 0.6, FullCoverage = 0.97;

    /// <summary>The brain's volume may differ from the atlas's by this factor.</summary>
    private const double LargestVolumeRatio = 2.8;

    /// <summary>Refuses a score that cannot be a brain's, and warns of a doubtful one.</summary>
    public string[] JudgeScore(BrainAtlas atlas, Volume<float> image, (double Refusal, double Warning) limits) =>
        !(Score >= limits.Refusal) ? throw Misfit(atlas, image, $"fit score {Score:F2}, where a brain scores above {limits.Warning}")
        : Score < limits.Warning ? [$"the atlas fits poorly (fit score {Score:F2}, where a brain scores above {limits.Warning}); check the outlines."]
        : [];

    /// <summary>Refuses a brain of an impossible size, or one that is mostly outside the image, and warns of one that is partly so.</summary>
    public string[] JudgeExtent(BrainAtlas atlas, Volume<float> image, Affine fromAtlas)
    {
        if (fromAtlas.Determinant is not (> 1 / LargestVolumeRatio and < LargestVolumeRatio))
        {
            throw Misfit(atlas, image, $"the brain would have {fromAtlas.Determinant:G2} times the atlas's volume");
        }

        Volume<byte> brain = atlas.BrainMask(), fieldOfView = new Volume<byte>(Coarse(atlas, image)).Not();
        Volume<byte> covered = Resampler.ResampleMask(fieldOfView, new AffineTransform(fromAtlas), brain.Grid);
        double coverage = (double)covered.And(brain).CountInside() / brain.CountInside();
        return coverage < LeastCoverage ? throw Misfit(atlas, image, $"it covers only {100 * coverage:F0}% of the brain")
            : coverage < FullCoverage ? [$"the image covers only {100 * coverage:F0}% of the brain; results near its edge are incomplete."]
            : [];
    }

    private static Grid Coarse(BrainAtlas atlas, Volume<float> image) =>
        image.Grid.WithSpacing(Math.Max(2 * atlas.VoxelSize, image.Grid.Spacing.Smallest));

    private InputException Misfit(BrainAtlas atlas, Volume<float> image, string evidence) => new(new AtlasFitException(
        $"the {atlas.Name} atlas does not fit this image ({evidence}). Check that it is a whole brain of the atlas's species in the stated "
            + $"contrast, and that the header's voxel sizes are right. {Slab.Advice}",
        image,
        Resampler.ResampleMask(atlas.BrainMask(), ToAtlas, Coarse(atlas, image))));
}
