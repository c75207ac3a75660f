using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>
/// Gives the fundus of a deep collateral sulcus back to the cortex. It lies where an atlas has its hippocampus, and only a dim sheet
/// of white matter parts the two. So fronts race from the hippocampus's core and from the cortex, and are slow to cross that sheet.
/// Lengths are in the atlas's voxels.
/// </summary>
internal static class CollateralSulcus
{
    /// <summary>How deep the core lies, how much later the cortex starts, and how much of the temporal horn may be a sulcus's fluid.</summary>
    private const double CoreDepth = 2, Handicap = 7, HornReach = 3;

    /// <summary>The share of white matter that makes a sheet, and how many times longer a front takes there.</summary>
    private const float SheetShare = 0.4f, SheetSlowness = 12;

    private const double RidgeScale = 0.7, RidgeGain = 2, FundusRadius = 1.5, Surroundings = 10;

    public static void Restore(Volume<byte> labels, Volume<float> scale, BrainAtlas atlas)
    {
        byte[] whiteOf = atlas.WhiteUnderGrey();
        foreach (BrainStructure hippocampus in atlas.Structures.Where(structure => structure.IsNamed("hippocampus")))
        {
            Box box = Box.Around(labels.AnyOf(hippocampus.Id));
            if (box.IsEmpty || atlas.Ids(s => s.Kind == StructureKind.Cortex && s.Side == hippocampus.Side) is not [var cortex, ..])
            {
                continue;
            }

            box = box.Grow(Surroundings * atlas.VoxelSize, labels.Grid).Within(labels.Grid);
            Volume<byte> near = labels.Crop(box);
            Volume<float> brightness = scale.Crop(box);
            Volume<byte> lost = Contest(near, brightness, hippocampus.Id, cortex, atlas);
            for (int i = 0; i < lost.Data.Length; i++)
            {
                if (lost.Data[i] != 0)
                {
                    (int x, int y, int z) = near.Grid.Position(i);
                    byte[] byTissue = [atlas.Id(StructureKind.Csf), cortex, whiteOf[cortex]];
                    labels[x + box.StartX, y + box.StartY, z + box.StartZ] = byTissue[TissueScale.Classify(brightness.Data[i])];
                }
            }
        }

        TopologyRepair.Apply(labels, [.. atlas.Structures.Where(structure => structure.IsExterior || structure.IsBall)]);
    }

    /// <summary>The voxels of the hippocampus, and of the temporal horn beside it, that the cortex reaches first.</summary>
    private static Volume<byte> Contest(Volume<byte> labels, Volume<float> scale, byte hippocampus, byte cortex, BrainAtlas atlas)
    {
        double unit = atlas.VoxelSize, voxel = scale.Grid.Spacing.X;
        Volume<byte> own = labels.AnyOf(hippocampus), horn = labels.AnyOf(atlas.Ids(s => s.Kind is StructureKind.Plexus or StructureKind.Ventricle));
        Volume<byte> contested = own.Or(horn.And(own.Dilate(HornReach * unit)));
        Volume<float> white = WhiteSheets(scale, unit);
        Volume<byte> grey = white.Below(SheetShare);
        Volume<byte> core = ConnectedComponents.Largest(own.And(grey).Erode(CoreDepth * unit));
        Volume<byte> bank = ConnectedComponents.Largest(labels.AnyOf(cortex).And(grey).Erode(Math.Max(unit, voxel)));
        if (core.CountInside() == 0)
        {
            return core;
        }

        var time = new Volume<float>(scale.Grid);
        var slowness = new Volume<float>(scale.Grid);
        float handicap = (float)(Handicap * unit / voxel);
        for (int i = 0; i < time.Data.Length; i++)
        {
            time.Data[i] = core.Data[i] != 0 ? 0 : bank.Data[i] != 0 ? handicap : float.PositiveInfinity;
            float sheet = float.ClampNative(white.Data[i] / SheetShare, 0, 1.2f);
            slowness.Data[i] = contested.Data[i] != 0 || labels.Data[i] == cortex ? 1 + SheetSlowness * sheet * sheet : float.PositiveInfinity;
        }

        int[] sources = FastMarching.Run(time, slowness, float.MaxValue);
        var won = new Volume<byte>(scale.Grid, Array.ConvertAll(sources, source => source < 0 ? (byte)0 : bank.Data[source]));

        // A front also creeps along the temporal horn, but only a fundus is as thick as cortex.
        return contested.And(won).And(won.Erode(FundusRadius * unit).Dilate(2 * FundusRadius * unit));
    }

    private static Volume<float> WhiteSheets(Volume<float> scale, double unit)
    {
        var white = new Volume<float>(scale.Grid, Array.ConvertAll(scale.Data, value => float.ClampNative(value - TissueScale.Grey, -0.1f, 1)));
        TensorPrimitives.MultiplyAdd(Ridges.Of(white, RidgeScale * unit).Data, (float)(RidgeGain * unit * unit), white.Data, white.Data);
        return white;
    }
}
