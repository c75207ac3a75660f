using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Segmentation;

/// <summary>
/// Reads from a T2-weighted or FLAIR scan what a T1-weighted one cannot tell from cortex. Dura and vessels are darker there than
/// their T1-weighted brightness predicts, and in a FLAIR lesions are brighter.
/// </summary>
internal sealed class SecondContrast
{
    /// <summary>The tissue scale is cut into this many bins from fluid to white matter, each with its own prediction.</summary>
    private const int Bins = 16;

    /// <summary>
    /// In standard deviations from the prediction: where a voxel begins to count as dura, where it surely is, and where it is a lesion.
    /// </summary>
    private const float Suspect = -2, Sure = -4, Lesion = 3;

    /// <summary>A lesion has at least this share of white matter or ventricle around it, within that many of the atlas's voxels.</summary>
    private const float LesionCover = 0.4f, CoverReach = 3;

    /// <summary>Aligned scans leave less than this share of the second's spread over the brain unexplained.</summary>
    private const double LargestUnexplained = 0.9;
    private readonly MgdmResult segmentation;
    private readonly Volume<float> deviations;
    private readonly double unit;

    /// <param name="image">The second scan, which is aligned rigidly to the first.</param>
    /// <param name="name">What to call it in a refusal.</param>
    /// <param name="head">The first scan, T1-weighted.</param>
    /// <param name="segmentation">That of the first scan.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SecondContrast(Volume<float> image, string name, Volume<float> head, MgdmResult segmentation, CancellationToken cancellation)
    {
        this.segmentation = segmentation;
        unit = segmentation.AtlasScale.Voxel;
        Volume<byte> brain = segmentation.Segmentation.AnyOf(segmentation.Background).Not();
        var rigid = new RegistrationOptions
        {
            Model = TransformModel.Rigid,
            Metric = SimilarityMetric.MutualInformation,
            FixedMask = brain.Dilate(2 * unit),
        };
        Transform toImage = ImageRegistration.Register(head, image, rigid, null, cancellation).Forward;
        Volume<float> aligned = Resampler.Resample(image, toImage, brain.Grid, Interpolation.Linear, float.NaN);
        Volume<byte> seen = brain.And(aligned.Above(float.MinValue));
        if (seen.CountInside() < brain.CountInside() / 4)
        {
            throw new InputException($"the {name} covers less than a quarter of the brain; check that it is of the same head.");
        }

        aligned = BiasCorrection.Correct(aligned.WithoutMissing(), new BiasOptions { Mask = seen }, null, cancellation).Corrected;
        deviations = Deviations(aligned, seen, name);
    }

    /// <summary>The probability that a voxel is dura, sinus or vessel.</summary>
    public Volume<float> Dura()
    {
        Volume<float> dura = new(deviations.Grid, Array.ConvertAll(deviations.Data, z => Math.Clamp((z - Suspect) / (Sure - Suspect), 0, 1)));

        // Iron darkens the deep layers of motor cortex too, but dura never lies right upon white matter.
        return dura.Masked(Of(StructureKind.White).Dilate(1.5 * unit).Not());
    }

    /// <summary>The bright lesions that lie in white matter.</summary>
    public Volume<byte> Lesions()
    {
        Volume<float> cover = Gaussian.Smooth(Of(StructureKind.White, StructureKind.Ventricle).ToFloat(), CoverReach * unit);
        Volume<byte> bright = deviations.Above(Lesion).And(segmentation.TissueScale.Below(1.6f));
        return ConnectedComponents.Touching(bright, bright.And(cover.Above(LesionCover))).And(cover.Above(LesionCover / 2));
    }

    private static int BinOf(float scale) => Math.Clamp((int)(scale / TissueScale.White * Bins), 0, Bins - 1);

    private Volume<byte> Of(params StructureKind[] kinds) =>
        segmentation.Segmentation.AnyOf([.. segmentation.Memberships.Structures.Where(s => kinds.Contains(s.Kind)).Select(s => s.Id)]);

    /// <summary>How far each voxel lies from the median of the mantle's voxels of its brightness, in their standard deviations.</summary>
    private Volume<float> Deviations(Volume<float> aligned, Volume<byte> seen, string name)
    {
        const int Stride = 5;
        const float QuartilesPerDeviation = 1.35f;
        float[] scale = segmentation.TissueScale.Data;
        byte[] mantle = Of(StructureKind.Cortex, StructureKind.White, StructureKind.Csf).And(seen).Data;
        int[] sample = [.. Enumerable.Range(0, scale.Length / Stride).Select(i => i * Stride).Where(i => mantle[i] != 0)];
        ILookup<int, float> members = sample.ToLookup(i => BinOf(scale[i]), i => aligned.Data[i]);
        Quantiles all = Quantiles.Of(sample.Select(i => aligned.Data[i]));
        Quantiles[] bins = [.. Enumerable.Range(0, Bins).Select(bin => members[bin].Any() ? Quantiles.Of(members[bin]) : all)];
        float[] centres = Array.ConvertAll(bins, bin => bin.Median);
        double unexplained = sample.Average(i => Math.Abs(aligned.Data[i] - centres[BinOf(scale[i])]))
            / sample.Average(i => Math.Abs(aligned.Data[i] - all.Median));
        if (!(unexplained < LargestUnexplained))
        {
            throw new InputException($"the {name} does not match the T1-weighted scan after aligning them; check that it is of the same head.");
        }

        // The floor serves noiseless images.
        float least = 0.05f * (centres.Max() - centres.Min());
        float[] spreads = Array.ConvertAll(bins, bin => MathF.Max((bin[0.75] - bin[0.25]) / QuartilesPerDeviation, least));
        var result = new Volume<float>(aligned.Grid);
        for (int i = 0; i < scale.Length; i++)
        {
            int bin = BinOf(scale[i]);
            result.Data[i] = seen.Data[i] != 0 ? (aligned.Data[i] - centres[bin]) / spreads[bin] : 0;
        }

        return result;
    }
}
