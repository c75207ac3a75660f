using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>The diffusion weighting of each volume of a series.</summary>
public sealed class GradientTable
{
    /// <summary>Scanners report small b-values, in s/mm², for volumes that are weighted only by their imaging gradients.</summary>
    internal const double LargestUnweighted = 50;

    /// <summary>In s/mm². No scanner comes near this, and any weighted scan passes it in s/m².</summary>
    internal const double LargestCredible = 5e6;

    /// <summary>A scan's lowest weighting serves as its baseline up to this share of its highest.</summary>
    internal const double BaselineShare = 0.25;

    /// <summary>In s/mm². Strong imaging gradients give a baseline up to the first; those of one scan differ by up to the second.</summary>
    private const double LargestBaseline = 300, BaselineSpread = 25;

    private readonly double baseline;

    /// <summary>Takes b-values in s/mm² and directions of any length in world RAS.</summary>
    public GradientTable(IEnumerable<double> bValues, IEnumerable<Vector3D> directions)
    {
        BValues = [.. bValues];
        Directions = [.. directions.Select(direction => direction.Normalised())];
        if (BValues.Count != Directions.Count)
        {
            throw new InputException($"there are {BValues.Count} b-values but {Directions.Count} directions.");
        }

        for (int i = 0; i < Count; i++)
        {
            if (!(BValues[i] is >= 0 and < double.PositiveInfinity) || !double.IsFinite(Directions[i].Length))
            {
                throw new InputException($"gradient {i + 1} has b = {BValues[i]} along {Directions[i]}; both must be finite, and b not negative.");
            }
        }

        double lowest = BValues.DefaultIfEmpty().Min(), highest = BValues.DefaultIfEmpty().Max();
        bool hasBaseline = lowest <= Math.Min(LargestBaseline, BaselineShare * highest);
        baseline = hasBaseline ? Math.Max(LargestUnweighted, lowest + BaselineSpread) : LargestUnweighted;
    }

    /// <summary>The number of volumes.</summary>
    public int Count => BValues.Count;

    /// <summary>The b-values in s/mm².</summary>
    public IReadOnlyList<double> BValues { get; }

    /// <summary>Unit vectors in world RAS; zero for a volume without a direction.</summary>
    public IReadOnlyList<Vector3D> Directions { get; }

    /// <summary>
    /// Whether a volume belongs to the baseline: its b-value is at most 50 s/mm², or within 25 of the scan's lowest where that is at most
    /// 300 and a quarter of the highest.
    /// </summary>
    public bool IsUnweighted(int volume) => BValues[volume] <= baseline;

    /// <summary>Turns every direction by the rotation or reflection that is nearest to a world transform.</summary>
    public GradientTable Rotated(Affine transform) => Rotated(_ => transform);

    /// <summary>Turns each volume's direction by that volume's own transform, as after motion correction.</summary>
    public GradientTable Rotated(Func<int, Affine> transformOfVolume) =>
        new(BValues, Directions.Select((direction, volume) => transformOfVolume(volume).OrthogonalPart().ApplyToDirection(direction)));

    /// <summary>The entries of some volumes, in the given order.</summary>
    public GradientTable Subset(IEnumerable<int> volumes)
    {
        int[] kept = [.. volumes];
        return new GradientTable(kept.Select(volume => BValues[volume]), kept.Select(volume => Directions[volume]));
    }
}
