using System.Runtime.CompilerServices;
using Gyrus.Atlases;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>The logarithm of each structure's posterior at each voxel, up to a constant: shape prior plus intensity likelihood.</summary>
internal readonly struct StructureScores
{
    /// <summary>
    /// The spread of a structure's values on the tissue scale. One spread for all puts boundaries halfway between levels. It is wider than
    /// the noise, since with a narrow one volumes change from scan to scan with the blur and the shading.
    /// </summary>
    private const float Spread = 0.35f;

    /// <summary>Student's t, so that no intensity alone can carry a structure far from where the atlas allows it.</summary>
    private const float DegreesOfFreedom = 4;

    /// <summary>The logarithm of the prior where the atlas gives none.</summary>
    private const float Unexpected = -7;

    /// <summary>The same for fluid, which widens with age far beyond what registration follows.</summary>
    private const float UnexpectedFluid = -3.5f;

    /// <summary>Dura, vessels and marrow come in any brightness; this is their log-likelihood wherever a voxel is not fluid.</summary>
    private const float MeningesLikelihood = -1.5f;
    private const float OutsideMask = -100;
    private const int StepsPerUnit = 128, TableLength = 6 * StepsPerUnit;

    private static readonly float[] LogPrior = [.. Enumerable.Range(0, 256).Select(weight => weight == 0 ? Unexpected : MathF.Log(weight / 255f))];

    private static readonly float[] LogLikelihood = [.. Enumerable.Range(0, TableLength)
        .Select(step => -(DegreesOfFreedom + 1) / 2 * MathF.Log(1 + MathF.Pow((step + 0.5f) / StepsPerUnit / Spread, 2) / DegreesOfFreedom))];

    private readonly uint[] priorLabels, priorWeights;
    private readonly float[] scale, levels;
    private readonly float[][] residuals, residualLevels;
    private readonly byte[] mask, meninges;

    public StructureScores(BrainAtlas atlas, ShapePriors priors, SubjectImages images, StructureLevels levels)
    {
        (priorLabels, priorWeights, scale, mask) = (priors.Labels, priors.Weights, images.Scale.Data, images.Mask.Data);
        (this.levels, residuals, residualLevels) = (levels.Scale, [.. images.Residuals.Select(image => image.Data)], levels.Residuals);
        (Exterior, meninges) = (atlas.Id(StructureKind.Csf), atlas.Ids(structure => structure.Kind == StructureKind.Meninges));
    }

    /// <summary>The id under which fluid, meninges and background evolve together.</summary>
    public byte Exterior { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int index, byte id) => id == Exterior ? BestExterior(index, out _) : mask[index] == 0 ? OutsideMask : OfTissue(index, id);

    /// <summary>The likeliest of fluid and the meninges.</summary>
    public float BestExterior(int index, out byte id)
    {
        float best = mask[index] == 0 ? 0 : OfTissue(index, Exterior);
        id = Exterior;
        foreach (byte other in meninges)
        {
            byte weight = ShapePriors.Weight(priorLabels[index], priorWeights[index], other);
            if (weight > 0 && scale[index] > 0.5f && LogPrior[weight] + MeningesLikelihood > best)
            {
                (best, id) = (LogPrior[weight] + MeningesLikelihood, other);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float OfTissue(int index, byte id)
    {
        // Nothing is darker than fluid, so bone and air count as fluid rather than as outliers.
        float difference = MathF.Abs(float.MaxNative(scale[index], 0) - levels[id]);
        if (residuals.Length > 0)
        {
            difference = WithResiduals(index, id, difference);
        }

        float prior = LogPrior[ShapePriors.Weight(priorLabels[index], priorWeights[index], id)];
        return float.MaxNative(prior, levels[id] == 0 ? UnexpectedFluid : Unexpected)
            + LogLikelihood[(int)float.MinNative(difference * StepsPerUnit, TableLength - 1)];
    }

    private float WithResiduals(int index, byte id, float difference)
    {
        float squares = difference * difference;
        for (int contrast = 0; contrast < residuals.Length; contrast++)
        {
            float residual = residuals[contrast][index] - residualLevels[contrast][id];
            squares += residual * residual;
        }

        return MathF.Sqrt(squares);
    }
}
