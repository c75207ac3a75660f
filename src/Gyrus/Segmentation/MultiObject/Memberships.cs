using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>
/// Shares each voxel between its own structure and one other. Shares are partial volumes, linear in the tissue scale,
/// because a surface placed where they cross one half is then right to a fraction of a voxel.
/// </summary>
internal sealed class Memberships
{
    /// <summary>Two structures whose levels are closer than this cannot be unmixed, and are shared by the boundary's position.</summary>
    private const float LeastContrast = 0.5f;

    /// <summary>Outside grey and white mantle the segmentation's word stands, whatever the voxel's brightness.</summary>
    private const float LargestMinority = 0.45f;

    /// <summary>Finer steps would hold only noise, and make the files several times larger.</summary>
    private const float ShareLevels = 128;
    private readonly byte[] labels, whiteOf;
    private readonly float[] scale, levels, distance;
    private readonly int[] steps;
    private readonly byte fluid;

    public Memberships(BrainAtlas atlas, Volume<byte> labels, Volume<float> distance, Volume<float> scale, float[] levels)
    {
        (this.labels, this.distance, this.scale, this.levels) = (labels.Data, distance.Data, scale.Data, levels);
        (steps, fluid, whiteOf) = (SimplePoints.FaceSteps(labels.Grid), atlas.Id(StructureKind.Csf), atlas.WhiteUnderGrey());
        (Second, SecondShare) = (labels.Clone(), new Volume<float>(labels.Grid));
        int slice = labels.Grid.SliceLength;
        Parallelism.For(labels.Grid.SizeZ - 2, z =>
        {
            for (int i = (z + 1) * slice; i < (z + 2) * slice; i++)
            {
                (Second.Data[i], float share) = whiteOf[this.labels[i]] != 0 ? InGreyMantle(i) : AtBoundary(i);
                SecondShare.Data[i] = Quantised(share);
            }
        });
    }

    public Volume<byte> Second { get; }

    public Volume<float> SecondShare { get; }

    public static float Quantised(float share) => MathF.Round(share * ShareLevels) / ShareLevels;

    private float Fraction(int index, byte own, byte other) => float.ClampNative((scale[index] - levels[own]) / (levels[other] - levels[own]), 0, 1);

    /// <summary>Cortex mixes with fluid and white matter even where none is labelled beside it: in tight sulci and thin gyri.</summary>
    private (byte Id, float Share) InGreyMantle(int index)
    {
        byte own = labels[index], other = scale[index] <= levels[own] ? fluid : whiteOf[own];
        return (other, MathF.Abs(levels[other] - levels[own]) > 0 ? Fraction(index, own, other) : 0);
    }

    private (byte Id, float Share) AtBoundary(int index)
    {
        byte own = labels[index];
        (byte Id, float Share) best = (own, 0);
        foreach (int step in steps)
        {
            byte other = labels[index + step];
            if (other == own)
            {
                continue;
            }

            float share = MathF.Abs(levels[other] - levels[own]) >= LeastContrast ? Fraction(index, own, other) : 0.5f - distance[index];
            share = whiteOf[other] == own ? share : float.MinNative(share, LargestMinority);
            best = share > best.Share ? (other, share) : best;
        }

        return best;
    }
}
