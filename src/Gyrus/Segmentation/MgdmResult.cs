using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Segmentation;

/// <summary>A whole-brain segmentation, on the grid of the first contrast.</summary>
public sealed class MgdmResult
{
    internal MgdmResult(
        StructureMemberships memberships, Volume<float> boundaryDistance, Volume<float> tissueScale,
        double fitScore, IReadOnlyList<string> warnings) =>
        (Memberships, BoundaryDistance, TissueScale, FitScore, Warnings) = (memberships, boundaryDistance, tissueScale, fitScore, warnings);

    /// <summary>The id of each voxel's structure.</summary>
    public Volume<byte> Segmentation => Memberships.Labels.Frames[0];

    /// <summary>How each voxel is shared between its own structure and one other.</summary>
    public StructureMemberships Memberships { get; }

    /// <summary>Millimetres to the nearest boundary between structures, up to five voxels.</summary>
    public Volume<float> BoundaryDistance { get; }

    /// <summary>How well the atlas fitted: about 0.35 for an unrelated image, and 1 for the atlas itself.</summary>
    public double FitScore { get; }

    /// <summary>Doubts about the result.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The bias-free image that was segmented, with fluid at 0, cortex at 1 and white matter at 2.</summary>
    internal Volume<float> TissueScale { get; }

    internal ScanQuality Quality { get; init; }

    internal AtlasScale AtlasScale { get; init; }

    /// <summary>Whether the labels are the user's, which no later step may overrule.</summary>
    internal bool WasGiven { get; init; }

    /// <summary>The volume of each structure but the background in cubic millimetres, with partial voxels counted by their share.</summary>
    public IReadOnlyList<(BrainStructure Structure, double Volume)> Volumes()
    {
        double[] voxels = new double[256];
        foreach ((Volume<byte> labels, Volume<float> shares) in Memberships.Labels.Frames.Zip(Memberships.Shares.Frames))
        {
            for (int i = 0; i < labels.Data.Length; i++)
            {
                voxels[labels.Data[i]] += shares.Data[i];
            }
        }

        return [.. Memberships.Structures.Where(s => s.Kind != StructureKind.Background)
            .Select(s => (s, voxels[s.Id] * Segmentation.Grid.VoxelVolume))];
    }

    internal byte Background => Memberships.Structures.First(structure => structure.Kind == StructureKind.Background).Id;

    internal Volume<byte> LabelsOn(Grid grid, int rank) => Memberships.Labels.Frames[rank].NearestOn(grid, Background);

    internal Volume<float> SharesOn(Grid grid, int rank) => Memberships.Shares.Frames[rank].NearestOn(grid, rank == 0 ? 1 : 0);

    internal Volume<float> DistanceOn(Grid grid) => BoundaryDistance.LinearOn(grid, Mgdm.DistanceBand * (float)TissueScale.Grid.Spacing.X);

    /// <summary>Without the distances, which a pipeline only writes, so that they are neither held nor stored.</summary>
    internal MgdmResult ForLaterSteps() => new(Memberships, null!, TissueScale, FitScore, Warnings)
    {
        Quality = Quality,
        AtlasScale = AtlasScale,
        WasGiven = WasGiven,
    };

    internal MgdmResult On(Grid grid) => new(
        grid.LandsOn(Segmentation.Grid)
            ? new(Memberships.Structures, new([LabelsOn(grid, 0), LabelsOn(grid, 1)]), new([SharesOn(grid, 0), SharesOn(grid, 1)]))
            : MembershipRegridding.Vote(Memberships, grid, Background),
        DistanceOn(grid),
        TissueScale,
        FitScore,
        Warnings);
}
