using Gyrus.Imaging;

namespace Gyrus.Atlases;

/// <summary>One of the objects that an atlas segments.</summary>
/// <param name="Label">Its voxel value (1 to 255), name and colour.</param>
/// <param name="Kind">The part it plays.</param>
/// <param name="Side">The side it lies on.</param>
public sealed record BrainStructure(Label Label, StructureKind Kind, Side Side)
{
    internal byte Id => (byte)Label.Id;

    /// <summary>Exterior structures surround the brain, and evolve as one object of free topology.</summary>
    internal bool IsExterior => Kind is StructureKind.Background or StructureKind.Csf or StructureKind.Meninges;

    internal bool IsBall => Kind is StructureKind.Ventricle or StructureKind.Nucleus or StructureKind.Brainstem;

    internal bool KeepsTopology => !IsExterior && Kind != StructureKind.Plexus;

    /// <summary>Whether its name holds a word, for the few rules that concern one structure alone.</summary>
    internal bool IsNamed(string word) => Label.Name.Contains(word, StringComparison.OrdinalIgnoreCase);
}
