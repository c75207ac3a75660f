using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;

namespace Gyrus.Segmentation;

/// <summary>Takes from a segmentation the three tissues that cortical reconstruction needs.</summary>
public static class RegionExtraction
{
    /// <summary>Splits every voxel between a region's grey matter, what that encloses, and everything else.</summary>
    public static RegionTissues Extract(StructureMemberships memberships, BrainRegion region)
    {
        Volume<float> grey = memberships.ShareOf(structure => IsGrey(structure, region));
        if (!(TensorPrimitives.Max<float>(grey.Data) > 0.5f))
        {
            throw new InputException($"the segmentation has no grey matter in the region {region}.");
        }

        return new RegionTissues(memberships.ShareOf(structure => IsInside(structure, region)), grey);
    }

    private static bool IsGrey(BrainStructure structure, BrainRegion region) => region switch
    {
        BrainRegion.Cerebellum => structure.Kind == StructureKind.CerebellarGrey,
        BrainRegion.Subcortex => structure.Kind == StructureKind.Nucleus,
        BrainRegion.WholeBrain => structure.Kind is StructureKind.Cortex or StructureKind.Nucleus or StructureKind.CerebellarGrey,
        _ => structure.Kind == StructureKind.Cortex && IsOnSide(structure, region),
    };

    private static bool IsInside(BrainStructure structure, BrainRegion region) => region switch
    {
        BrainRegion.Cerebellum => structure.Kind is StructureKind.CerebellarWhite or StructureKind.Brainstem,
        BrainRegion.Subcortex => structure.Kind is StructureKind.Ventricle or StructureKind.Plexus,
        BrainRegion.WholeBrain => structure.Kind is StructureKind.White or StructureKind.CerebellarWhite or StructureKind.Brainstem,
        _ => structure.Kind is StructureKind.White or StructureKind.Nucleus or StructureKind.Ventricle or StructureKind.Plexus
            && IsOnSide(structure, region),
    };

    /// <summary>The midline ventricles belong to neither hemisphere, nor to the cerebrum as a whole.</summary>
    private static bool IsOnSide(BrainStructure structure, BrainRegion region) => region switch
    {
        BrainRegion.LeftCerebrum => structure.Side == Side.Left,
        BrainRegion.RightCerebrum => structure.Side == Side.Right,
        _ => structure.Side != Side.Both || structure.Kind != StructureKind.Ventricle,
    };
}
