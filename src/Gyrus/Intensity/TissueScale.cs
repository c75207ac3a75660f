using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>
/// Puts up to four contrasts on one scale, where fluid is 0, grey matter 1 and white matter 2, and mixtures lie linearly
/// between. A voxel's value is its nearest place on the path through the three tissues' intensities, in units of noise.
/// </summary>
internal sealed class TissueScale
{
    public const int MostContrasts = 4;
    public const byte Fluid = 0, Grey = 1, White = 2, Ignored = 255;

    /// <summary>What is brighter on the scale is fat, marrow or flowing blood.</summary>
    public const float BrightestTissue = 2.3f;

    /// <summary>Where the fluid's level lies, from that of the ventricles (0) to that of the sulci (1). More makes the cortex thinner.</summary>
    private const float SulcalWeight = 2f / 3;
    private const int Rounds = 3, FewestSamples = 50;
    private readonly float[][] contrasts;
    private readonly Grid grid;
    private readonly Vector4[] means = new Vector4[3];
    private Vector4 noise = Vector4.One;

    /// <summary>Fits the intensities to the subject, by reclassifying from a rough first guess.</summary>
    /// <param name="contrasts">Finite images on one grid.</param>
    /// <param name="guess">A tissue for each voxel, or <see cref="Ignored"/>. Only its order of intensities has to be right.</param>
    public TissueScale(IReadOnlyList<Volume<float>> contrasts, Volume<byte> guess)
    {
        (this.contrasts, grid) = ([.. contrasts.Select(contrast => contrast.Data)], guess.Grid);
        int stride = (grid.Count / 400_000) | 1;
        int[] sample = [.. Enumerable.Range(0, (grid.Count - 2 * grid.SliceLength) / stride)
            .Select(i => grid.SliceLength + i * stride).Where(i => guess.Data[i] != Ignored)];
        Measure(Members(sample, i => guess.Data[i]));
        for (int round = 0; round < Rounds; round++)
        {
            // Voxels on a boundary are mixtures, and would pull the tissues' means together; so would sulci, further in each round.
            byte Trusted(int i) =>
                TissueAt(i) is var tissue && (tissue != Fluid || guess.Data[i] == Fluid) && (round == 0 || IsPure(i)) ? tissue : Ignored;
            Measure(Members(sample, Trusted), Members(sample, TissueAt));
        }

        // The cortex borders on sulci, which blur and meninges make brighter than the ventricles.
        Vector4 ventricles = means[Fluid];
        Measure(Members(sample, i => TissueAt(i) is var tissue && (tissue == Fluid || IsPure(i)) ? tissue : Ignored), Members(sample, TissueAt));
        means[Fluid] = Vector4.Lerp(ventricles, means[Fluid], SulcalWeight);
    }

    /// <summary>The noise, as a share of the step from grey to white matter.</summary>
    public float Noise => 1 / ((means[White] - means[Grey]) / noise).Length();

    /// <summary>How far apart grey and white matter are in one contrast.</summary>
    public float GreyToWhite(int contrast) => MathF.Abs(means[White][contrast] - means[Grey][contrast]);

    /// <summary>A first guess for a T1-weighted brain, from the usual shares of the three tissues.</summary>
    public static Volume<byte> GuessFromBrightness(Volume<float> t1Weighted, Volume<byte> mask)
    {
        Quantiles brightness = Quantiles.Sample(t1Weighted.Data, mask.Data);
        (float darkest, float brightest) = (brightness[0.1], brightness[0.65]);

        // The mask of what is not fluid holds Grey.
        return t1Weighted.Above(darkest).Masked(t1Weighted.Below(Math.Max(brightest, MathF.BitIncrement(darkest))), White).Masked(mask, Ignored);
    }

    /// <summary>A brain on the scale without its outliers, and with fluid all around it: the form in which brains are registered.</summary>
    public static Volume<float> Bounded(Volume<float> scale, Volume<byte> mask)
    {
        Volume<float> bounded = scale.Masked(mask);
        TensorPrimitives.Clamp(bounded.Data, 0, BrightestTissue, bounded.Data);
        return bounded;
    }

    public static byte Classify(float scale) => scale < 0.5f ? Fluid : scale < 1.5f ? Grey : White;

    /// <summary>Every voxel's place on the scale. It goes on below 0 and above 2.</summary>
    public Volume<float> Apply() => Map(null);

    /// <summary>What the scale leaves unexplained of one contrast, in the scale's units. It is zero with a single contrast.</summary>
    public Volume<float> Residual(int contrast) => Map(contrast);

    private Volume<float> Map(int? residualOf)
    {
        var result = new Volume<float>(grid);
        float unit = Noise;
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float scale = Project(i, out Vector4 residual);
                result.Data[i] = residualOf is { } contrast ? residual[contrast] * unit : scale;
            }
        });
        return result;
    }

    private float Project(int index, out Vector4 residual)
    {
        float[][] c = contrasts;
        var voxel = new Vector4(c[0][index], c.Length > 1 ? c[1][index] : 0, c.Length > 2 ? c[2][index] : 0, c.Length > 3 ? c[3][index] : 0);
        Vector4 offset = (voxel - means[Grey]) / noise, toFluid = (means[Fluid] - means[Grey]) / noise;
        Vector4 toWhite = (means[White] - means[Grey]) / noise;
        float fluid = float.MaxNative(Vector4.Dot(offset, toFluid) / (toFluid.LengthSquared() + 1e-9f), 0);
        float white = float.MaxNative(Vector4.Dot(offset, toWhite) / (toWhite.LengthSquared() + 1e-9f), 0);
        Vector4 offFluid = offset - toFluid * fluid, offWhite = offset - toWhite * white;
        bool isWhiter = offWhite.LengthSquared() <= offFluid.LengthSquared();
        residual = isWhiter ? offWhite : offFluid;
        return isWhiter ? 1 + white : 1 - fluid;
    }

    private byte TissueAt(int index) => Classify(Project(index, out _));

    private bool IsPure(int index)
    {
        byte own = TissueAt(index);
        bool Shared(int step) => TissueAt(index - step) == own && TissueAt(index + step) == own;
        return Shared(1) && Shared(grid.SizeX) && Shared(grid.SliceLength);
    }

    /// <summary>The sampled voxels of each tissue.</summary>
    private static int[][] Members(int[] sample, Func<int, byte> tissueOf)
    {
        const int RangeLength = 1 << 12;
        byte[] tissues = new byte[sample.Length];
        Parallelism.ForRanges(
            sample.Length,
            (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    tissues[i] = tissueOf(sample[i]);
                }
            },
            RangeLength);
        return Parallelism.Map(White + 1, tissue => sample.Where((_, i) => tissues[i] == tissue).ToArray());
    }

    private void Measure(int[][] preferred, int[][]? fallback = null)
    {
        for (byte tissue = Fluid; tissue <= White; tissue++)
        {
            int[] members = preferred[tissue].Length >= FewestSamples || fallback is null ? preferred[tissue] : fallback[tissue];
            if (members.Length < FewestSamples)
            {
                throw new InputException(
                    "the image does not show fluid, grey matter and white matter; check that it is a brain scan of the stated contrast.");
            }

            for (int contrast = 0; contrast < contrasts.Length; contrast++)
            {
                Quantiles values = Quantiles.Of(members.Select(i => contrasts[contrast][i]));
                means[tissue][contrast] = values.Median;
                if (tissue == White)
                {
                    // The interquartile range of a normal distribution is 1.35 standard deviations; the floor serves noiseless images.
                    float range = MathF.Abs(means[White][contrast] - means[Fluid][contrast]);
                    noise[contrast] = MathF.Max((values[0.75] - values[0.25]) / 1.35f, MathF.Max(0.01f * range, 1e-20f));
                }
            }
        }
    }
}
