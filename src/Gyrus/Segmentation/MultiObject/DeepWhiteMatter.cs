using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.LevelSets;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>The lesions of old age are as dark as cortex, and may join it. But no sulcus reaches far into the topology template's core.</summary>
internal static class DeepWhiteMatter
{
    /// <summary>How far a fundus may reach into the core, in the atlas's voxels.</summary>
    private const double FundusReach = 2.5;

    /// <summary>Gives the cortex that lies deeper to its white matter.</summary>
    /// <param name="labels">The segmentation, changed in place.</param>
    /// <param name="template">The topology template, on the same grid.</param>
    /// <param name="atlas">The atlas of both.</param>
    public static void ClearOfCortex(Volume<byte> labels, Volume<byte> template, BrainAtlas atlas)
    {
        // The hippocampus and amygdala lie against the cortex, so they are no part of the core.
        static bool IsCore(BrainStructure s) => s.Side != Side.Both && !s.IsNamed("hippocampus") && !s.IsNamed("amygdala")
            && s.Kind is StructureKind.White or StructureKind.Ventricle or StructureKind.Plexus or StructureKind.Nucleus;
        Volume<byte> core = template.AnyOf(atlas.Ids(IsCore)).Erode(FundusReach * atlas.VoxelSize);
        byte[] misplaced = core.And(labels.AnyOf(atlas.Ids(s => s.Kind == StructureKind.Cortex))).Data, whiteOf = atlas.WhiteUnderGrey();
        for (int i = 0; i < misplaced.Length; i++)
        {
            labels.Data[i] = misplaced[i] != 0 ? whiteOf[labels.Data[i]] : labels.Data[i];
        }
    }
}
