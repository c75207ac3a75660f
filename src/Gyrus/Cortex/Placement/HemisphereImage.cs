using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Segmentation;

namespace Gyrus.Cortex.Placement;

/// <summary>One hemisphere of a segmented brain, on a grid with room for its surfaces to close.</summary>
/// <param name="Scale">The scan on the <see cref="TissueScale"/>.</param>
/// <param name="Zones">Each voxel's <see cref="Zone"/>.</param>
/// <param name="Quality">The scan's blur and noise.</param>
/// <param name="Unit">The millimetres in this brain that answer to one in a human's.</param>
internal sealed record HemisphereImage(Volume<float> Scale, Volume<byte> Zones, ScanQuality Quality, float Unit)
{
    private const int MarginVoxels = 6;

    /// <summary>A voxel that is labelled as white matter though it is darker than this was labelled so by the atlas or the user.</summary>
    private const float DimWhite = 1.3f;

    /// <summary>How far the cortex may reach into what a computed segmentation calls fluid or dura, in a human's millimetres.</summary>
    private const double Doubt = 2;

    public Grid Grid => Scale.Grid;

    /// <summary>The putamen, beside which the claustrum lies.</summary>
    public Volume<byte>? Putamen { get; init; }

    /// <summary>The probability of what the pial surface must leave out.</summary>
    public Volume<float>? Dura { get; init; }

    /// <summary>The probability of vessels, which are not white matter.</summary>
    public Volume<float>? Vessels { get; init; }

    public static HemisphereImage Of(MgdmResult segmentation, Side side, CruiseOptions options)
    {
        double unit = segmentation.AtlasScale.Unit;
        IReadOnlyList<BrainStructure> structures = segmentation.Memberships.Structures;
        byte[] zoneOf = new byte[256];
        foreach (BrainStructure structure in structures)
        {
            zoneOf[structure.Id] = ZoneOf(structure, side);
        }

        Volume<byte> labels = segmentation.Segmentation;
        var zones = new Volume<byte>(labels.Grid, Array.ConvertAll(labels.Data, id => zoneOf[id]));
        if (!zones.Data.Contains(Zone.Grey) || !zones.Data.Contains(Zone.White))
        {
            throw new InputException(
                $"the segmentation lacks the cortex or the white matter of the {side.ToString().ToLowerInvariant()} hemisphere.");
        }

        Box box = Box.Around(zones.AnyOf(Zone.Grey, Zone.White, Zone.Deep)).Grow(MarginVoxels);
        zones = zones.Crop(box);
        if (!segmentation.WasGiven)
        {
            Volume<byte> beside = zones.AnyOf(Zone.Grey).Dilate(Doubt * unit).And(zones.AnyOf(Zone.Exterior));
            zones = zones.Masked(beside.Not(), Zone.Doubtful);
        }

        if (options.Lesions is { } lesions)
        {
            zones = zones.Masked(lesions.NearestOn(zones.Grid).And(zones.Below(Zone.Deep)).Not(), Zone.Deep);
        }

        return new HemisphereImage(segmentation.TissueScale.Crop(box), zones, segmentation.Quality, (float)unit)
        {
            Putamen = labels.Crop(box).AnyOf([.. structures.Where(s => s.Side == side && s.IsNamed("putamen")).Select(s => s.Id)]),
            Dura = Probability(options.Dura, zones.Grid),
            Vessels = Probability(options.Vessels, zones.Grid),
        };
    }

    /// <summary>Whether a voxel lies inside the white surface by its label, whatever its brightness.</summary>
    public bool IsDimInside(int index) => Zones.Data[index] == Zone.Deep || (Zones.Data[index] == Zone.White && Scale.Data[index] < DimWhite);

    private static Volume<float>? Probability(Volume<float>? map, Grid grid)
    {
        Volume<float>? placed = map?.WithoutMissing().LinearOn(grid).Clone();
        if (placed is not null)
        {
            TensorPrimitives.Clamp(placed.Data, 0, 1, placed.Data);
        }

        return placed;
    }

    private static byte ZoneOf(BrainStructure structure, Side side) => structure.Kind switch
    {
        StructureKind.Background or StructureKind.Csf or StructureKind.Meninges => Zone.Exterior,
        StructureKind.Cortex => structure.Side == side ? Zone.Grey : Zone.Touching,
        StructureKind.CerebellarGrey or StructureKind.CerebellarWhite => Zone.Touching,
        StructureKind.White when structure.Side == side => Zone.White,
        StructureKind.Nucleus or StructureKind.Ventricle or StructureKind.Plexus when structure.Side == side => Zone.Deep,
        _ => Zone.Joined,
    };
}
