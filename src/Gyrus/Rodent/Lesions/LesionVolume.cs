using Gyrus.Imaging;
using Gyrus.LevelSets;

namespace Gyrus.Rodent.Lesions;

/// <summary>The size of a lesion and of the two hemispheres, in cubic millimetres.</summary>
public sealed class LesionVolume
{
    /// <summary>With less than this share in one hemisphere, the other is no healthy reference.</summary>
    private const double OneSidedShare = 0.9;

    private LesionVolume(double raw, bool isLeft, double ipsilateral, double contralateral) =>
        (Raw, IsLeft, Ipsilateral, Contralateral) = (raw, isLeft, ipsilateral, contralateral);

    /// <summary>The volume of the mask.</summary>
    public double Raw { get; }

    /// <summary>Whether most of the lesion lies in the left hemisphere.</summary>
    public bool IsLeft { get; }

    /// <summary>The volume of the lesion's hemisphere, with the lesion.</summary>
    public double Ipsilateral { get; }

    /// <summary>The volume of the other hemisphere.</summary>
    public double Contralateral { get; }

    /// <summary>
    /// The volume without oedema, if the skull keeps the brain's volume B fixed and all healthy tissue is compressed alike:
    /// B − (B − raw) · B / (2 · contralateral), and at least 0.
    /// </summary>
    public double Corrected => Math.Max(Brain - (Brain - Raw) * Brain / (2 * Contralateral), 0);

    /// <summary>The volume without oedema, if healthy tissue is not compressed: contralateral − (ipsilateral − raw), and at least 0.</summary>
    public double Indirect => Math.Max(Contralateral - (Ipsilateral - Raw), 0);

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    private double Brain => Ipsilateral + Contralateral;

    /// <summary>Measures on the lesion's grid. The masks of the hemispheres may lie on any.</summary>
    public static LesionVolume Measure(Volume<byte> lesion, Volume<byte> left, Volume<byte> right)
    {
        double Size(Volume<byte> mask) => mask.CountInside() * lesion.Grid.VoxelVolume;
        (left, right) = (left.NearestOn(lesion.Grid), right.NearestOn(lesion.Grid));
        if (left.CountInside() == 0 || right.CountInside() == 0)
        {
            throw new InputException("the lesion's image does not hold both hemispheres; check that it is in the space of the labels.");
        }

        (double raw, double inLeft, double inRight) = (Size(lesion), Size(lesion.And(left)), Size(lesion.And(right)));
        (Volume<byte> near, Volume<byte> far) = inLeft > inRight ? (left, right) : (right, left);
        string[] warnings = inLeft + inRight < raw / 2 ? ["most of the lesion lies outside the labelled brain; check its mask."]
            : Math.Max(inLeft, inRight) < OneSidedShare * (inLeft + inRight)
                ? ["the lesion lies in both hemispheres, so its correction for oedema is unreliable."]
            : [];

        // Swollen tissue that bulges out of the labels still belongs to its hemisphere.
        return new LesionVolume(raw, inLeft > inRight, Size(near.Or(lesion.Without(far))), Size(far)) { Warnings = warnings };
    }

    /// <summary>Takes the hemispheres from labels whose names end in (left) and (right), or start with L_ and R_ as AIDAmri's do.</summary>
    public static LesionVolume MeasureBySide(Volume<byte> lesion, Volume<int> labels, IReadOnlyList<Label> names)
    {
        Volume<byte> Side(string ending, string start) =>
            names.Where(label => label.Name.EndsWith(ending, StringComparison.Ordinal) || label.Name.StartsWith(start, StringComparison.Ordinal))
                .DistinctBy(label => label.Id).ToDictionary(label => label.Id, _ => 1) is { Count: > 0 } ids
                ? VolumeEditing.Relabel(labels, ids, dropUnlisted: true).Above(0)
                : throw new InputException("the labels' names tell no sides; give split labels with their .tsv, such as atlas-allensplit_dseg.");
        return Measure(lesion, Side("(left)", "L_"), Side("(right)", "R_"));
    }
}
