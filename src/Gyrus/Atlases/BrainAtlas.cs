using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Atlases;

/// <summary>A head template with shape priors and a topology template for its structures, which guide stripping and segmentation.</summary>
public sealed class BrainAtlas
{
    private static readonly Lazy<BrainAtlas> Colin27 = new(BrainAtlasFiles.ReadBuiltIn);

    internal BrainAtlas(string name, IReadOnlyList<BrainStructure> structures, Volume<float> template, ShapePriors priors, Volume<byte> topology) =>
        (Name, Structures, Template, Priors, Topology) = (name, structures, template, priors, topology);

    /// <summary>The adult human atlas that ships with Gyrus, derived from the Colin27 head.</summary>
    public static BrainAtlas BuiltIn => Colin27.Value;

    /// <summary>The atlas's name, for people.</summary>
    public string Name { get; }

    /// <summary>What the atlas segments.</summary>
    public IReadOnlyList<BrainStructure> Structures { get; }

    /// <summary>The T1-weighted head. It is shared by all users of the atlas, so do not change its voxels.</summary>
    public Volume<float> Template { get; }

    /// <summary>The topology template's voxel size in millimetres, which is the unit of all lengths that depend on the species.</summary>
    internal double VoxelSize => Topology.Grid.Spacing.Smallest;

    /// <summary>No other species that is scanned has a brain of 800 ml.</summary>
    internal AtlasScale Scale => new(VoxelSize, IsHuman: BrainMask().CountInside() * Topology.Grid.VoxelVolume > 800_000);

    internal ShapePriors Priors { get; }

    /// <summary>Structure ids in a smooth arrangement with the topology and the contacts that a segmentation must keep.</summary>
    internal Volume<byte> Topology { get; }

    /// <summary>The template's brain on the <see cref="TissueScale"/>, on which any contrast can be compared with it.</summary>
    internal Volume<float> TissueTemplate => field ??= ScaleTemplate();

    /// <summary>Reads an atlas folder: atlas.json, structures.tsv, template.nii.gz, priors.nii.gz and topology.nii.gz.</summary>
    public static BrainAtlas Read(string folder) => BrainAtlasFiles.Read(folder);

    internal byte[] Ids(Func<BrainStructure, bool> filter) => [.. Structures.Where(filter).Select(structure => structure.Id)];

    internal byte Id(StructureKind kind) => Structures.First(structure => structure.Kind == kind).Id;

    /// <summary>Indexed by the id of a cerebral or cerebellar cortex, the id of its white matter; 0 for any other structure.</summary>
    internal byte[] WhiteUnderGrey()
    {
        byte[] whiteOf = new byte[256];
        foreach (BrainStructure grey in Structures.Where(structure => structure.Kind is StructureKind.Cortex or StructureKind.CerebellarGrey))
        {
            StructureKind kind = grey.Kind == StructureKind.Cortex ? StructureKind.White : StructureKind.CerebellarWhite;
            whiteOf[grey.Id] = Structures.Where(white => white.Kind == kind).MaxBy(white => white.Side == grey.Side)?.Id ?? 0;
        }

        return whiteOf;
    }

    /// <summary>The brain with its sulci and cisterns closed, on the topology template's grid.</summary>
    internal Volume<byte> BrainMask() => Topology.AnyOf(Ids(structure => structure.Kind is not (StructureKind.Background or StructureKind.Meninges)));

    private Volume<float> ScaleTemplate()
    {
        (Volume<float> brain, Volume<byte> mask) = (Template.LinearOn(Topology.Grid), BrainMask());
        return TissueScale.Bounded(new TissueScale([brain], TissueScale.GuessFromBrightness(brain, mask)).Apply(), mask);
    }
}
