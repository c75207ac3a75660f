using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Simulation;

/// <summary>A life-size mouse brain of ellipsoids with Allen ids, as an atlas and inside a head. Its middle is at the origin, in RAS.</summary>
internal static class MousePhantom
{
    public const int Motor = 985, Barrel = 329, Visual = 669, Bulb = 507, Striatum = 672, Hippocampus = 375, Thalamus = 864;
    public const int Hypothalamus = 1097, Midbrain = 313, Medulla = 354, Cerebellum = 528, Callosum = 776, Ventricle = 81;

    private static readonly (int Id, string Acronym, string Name, int? Parent)[] Tree =
    [
        (997, "root", "root", null), (8, "grey", "Grey matter", 997), (315, "Isocortex", "Isocortex", 8),
        (Motor, "MOp", "Motor area", 315), (Barrel, "SSp-bfd", "Barrel field", 315), (Visual, "VIS", "Visual areas", 315),
        (698, "OLF", "Olfactory areas", 8), (Bulb, "MOB", "Olfactory bulb", 698),
        (485, "STRd", "Dorsal striatum", 8), (Striatum, "CP", "Caudoputamen", 485),
        (1080, "HIP", "Hippocampal region", 8), (Hippocampus, "CA", "Ammon's horn", 1080),
        (Thalamus, "DORsm", "Thalamus", 8), (Hypothalamus, "HY", "Hypothalamus", 8), (Midbrain, "MB", "Midbrain", 8),
        (Medulla, "MY", "Medulla", 8), (Cerebellum, "CBX", "Cerebellar cortex", 8),
        (1009, "fiber tracts", "Fibre tracts", 997), (Callosum, "cc", "Corpus callosum", 1009),
        (73, "VS", "Ventricular systems", 997), (Ventricle, "VL", "Lateral ventricle", 73),
    ];

    /// <summary>The atlas at 0.2 mm.</summary>
    public static MouseAtlas Atlas { get; } = new(
        "custom",
        Field.Of(Field.Centred(58, 72, 42, new Vector3D(0.2, 0.2, 0.2)), point => LabelAt(point)),
        new StructureTree(Tree.Select(row => new Structure(Label.WithDefaultColour(row.Id, row.Name), row.Acronym, row.Parent))));

    /// <summary>Coronal slices of 0.4 mm over the whole head.</summary>
    public static Grid ScanGrid { get; } = Field.Centred(80, 42, 64, new Vector3D(0.2, 0.4, 0.2));

    /// <summary>Writes the atlas and its table, and returns the path to give to --atlas.</summary>
    public static string WriteAtlas(string folder)
    {
        string path = Path.Combine(folder, "phantom-atlas.nii.gz");
        ImageFile.Write(path, Atlas.Annotation);
        TableWriter.Write(
            Path.Combine(folder, "phantom-atlas.tsv"),
            ["index", "acronym", "name", "parent"],
            Tree.Select(row => new object?[] { row.Id, row.Acronym, row.Name, row.Parent }));
        return path;
    }

    /// <summary>A T2w head with noise and a surface coil's shading. <paramref name="toAtlas"/> says where each of its points lies in the atlas.</summary>
    public static Volume<float> Head(Grid? grid = null, Func<Vector3D, Vector3D>? toAtlas = null, int seed = 1)
    {
        Volume<float> head = Gaussian.Smooth(
            Field.Of(grid ?? ScanGrid, point => (float)(T2WeightedAt(toAtlas?.Invoke(point) ?? point) * Math.Exp(0.06 * point.Z))), 0.08);
        var random = new Random(seed);
        return new Volume<float>(head.Grid, Array.ConvertAll(head.Data, value => Math.Abs(value + 8 * (random.NextSingle() - 0.5f))));
    }

    /// <summary>The true labels of a <see cref="Head"/>.</summary>
    public static Volume<int> Labels(Grid? grid = null, Func<Vector3D, Vector3D>? toAtlas = null) =>
        Field.Of(grid ?? ScanGrid, point => LabelAt(toAtlas?.Invoke(point) ?? point));

    /// <summary>Grey matter is about 100.</summary>
    public static float T2WeightedAt(Vector3D point) => LabelAt(point) switch
    {
        0 when LabelAt(point, margin: 0.4) != 0 => 10,
        0 => Within(point, new(0, 0, -1), new(7.2, 12, 5.6)) ? 40 : 0,
        Ventricle => 180,
        Callosum => 65,
        Thalamus or Midbrain or Medulla => 88,
        Hippocampus or Bulb => 110,
        _ => 100,
    };

    /// <summary>The id at a point; a margin in millimetres grows each part.</summary>
    public static int LabelAt(Vector3D point, double margin = 0)
    {
        Vector3D p = point with { X = Math.Abs(point.X) };
        bool In(double x, double y, double z, double width, double length, double height) =>
            Within(p, new(x, y, z), new(width + margin, length + margin, height + margin));
        if (!In(0.8, 0.6, 0.3, 4.2, 4.4, 3))
        {
            return In(0.8, 5.3, 0.3, 1.2, 1.5, 1.4) ? Bulb
                : In(0, -4.3, 0.9, 3.8, 1.9, 2) ? Cerebellum
                : In(0, -3.8, -1.9, 2.3, 2.9, 1.4) ? Medulla
                : 0;
        }

        return p switch
        {
            _ when In(1.2, 1.5, 0.7, 0.4, 1.2, 0.8) || In(0, -0.4, -1.2, 0.25, 0.9, 0.9) => Ventricle,
            _ when !In(0.8, 0.5, 0, 3.2, 3.4, 2.3) && p.Z > -0.8 => p.Y > 2 ? Motor : p.Y > -0.8 ? Barrel : Visual,
            _ when !In(0.8, 0.5, -0.1, 2.85, 3.05, 2) && p.Z > -0.3 => Callosum,
            { Y: > 0.9 } => Striatum,
            { Z: > 0.7 } or { X: > 2.6 } => Hippocampus,
            { Y: < -1.7 } => Midbrain,
            _ => p.Z > -1.3 ? Thalamus : Hypothalamus,
        };
    }

    private static bool Within(Vector3D point, Vector3D centre, Vector3D radii) =>
        new Vector3D((point.X - centre.X) / radii.X, (point.Y - centre.Y) / radii.Y, (point.Z - centre.Z) / radii.Z).Length < 1;
}
