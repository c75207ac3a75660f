using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Atlases;

/// <summary>Labels of a mouse brain in true RAS millimetres, with their tree: the Allen atlas, or one of your own.</summary>
public sealed class MouseAtlas
{
    private const int AllenRoot = 997, AllenGreyMatter = 8;
    private const double MouseCubicMillimetres = 500, FillMillimetres = 0.3, SmallestCubicMillimetres = 30, LargestCubicMillimetres = 30_000;

    /// <summary>AIDAmri gives this area a short id, which the Allen tree uses for a part of the medulla.</summary>
    private const int UnassignedSomatosensory = 182305689, UnassignedInParental = 1098;

    /// <summary>The Allen ids of AIDAmri's 49 parental regions (Pallast et al. 2019).</summary>
    private static readonly int[] ParentalIds =
    [
        22, 31, 44, 95, 184, 247, 254, 275, 278, 313, 329, 337, 345, 353, 354, 361, 369, 378, 485, 493, 519, 528, 541, 583, 669,
        677, 698, 703, 714, 771, 776, 784, 803, 822, 856, 864, 895, 896, 922, 967, 972, 985, 991, 993, 1000, 1057, 1080, 1097,
        UnassignedSomatosensory,
    ];

    private readonly string name;
    private readonly double midline;

    internal MouseAtlas(string name, Volume<int> annotation, StructureTree tree)
    {
        Ids = IdsIn(annotation);
        (this.name, Annotation, Tree, Mask) = (name, annotation, tree.Including(Ids), annotation.Above(0));
        double volume = Mask.CountInside() * Mask.Grid.VoxelVolume;
        if (volume is < SmallestCubicMillimetres or > LargestCubicMillimetres)
        {
            throw new InputException(FormattableString.Invariant(
                $"the atlas's labels fill {volume:G3} mm3, but a mouse's brain fills about 500; mend its header with 'gyrus image reorient'."));
        }

        (midline, Size) = (Extent.Of(Mask).Centre.X, Math.Cbrt(volume / MouseCubicMillimetres));
    }

    private MouseAtlas(MouseAtlas other, Volume<float> template) =>
        (name, midline, Ids, Annotation, Tree, Mask, Size, Template) =
        (other.name, other.midline, other.Ids, other.Annotation, other.Tree, other.Mask, other.Size, template);

    /// <summary>The id of the finest structure at each voxel; 0 outside the brain.</summary>
    public Volume<int> Annotation { get; }

    /// <summary>The image that scans are registered to; null if one is synthesised from the annotation.</summary>
    public Volume<float>? Template { get; }

    /// <summary>Every label of the annotation.</summary>
    public RegionSet Detailed => Group(name, id => id);

    /// <summary>AIDAmri's 49 regions. An atlas without the Allen tree has no such regions, and gives <see cref="Detailed"/>.</summary>
    public RegionSet Parental =>
        HasAllenIds && Ids.Any(id => Tree.Lineage(id).Any(ParentalIds.Contains)) ? Nearest("parental", ParentalIds, ShortId) : Detailed;

    internal StructureTree Tree { get; }

    /// <summary>Whether the tree is the Allen one, or a part of it with its root.</summary>
    internal bool HasAllenIds => Tree.Lineage(AllenGreyMatter).SequenceEqual([AllenGreyMatter, AllenRoot]);

    internal Volume<byte> Mask { get; }

    /// <summary>The brain's length as a multiple of a mouse's. Every length in a fit is scaled by it, so that a rat atlas works too.</summary>
    internal double Size { get; }

    /// <summary>The ids that have voxels.</summary>
    internal IReadOnlySet<int> Ids { get; }

    /// <summary>Reads the Allen atlas from a cache, by default the user's.</summary>
    /// <exception cref="InputException">It is not installed.</exception>
    public static MouseAtlas Installed(AtlasCache? cache = null)
    {
        string folder = (cache ?? AtlasCache.Default).Locate(AtlasCatalogue.Mouse);
        Lazy<StructureTree> tree = SideJob.Start(() => StructureTree.Read(Path.Combine(folder, AllenFiles.Tree)));
        return new MouseAtlas("allen", AllenFiles.ReadAnnotation(folder), tree.Value);
    }

    /// <summary>Reads the optional CIVM template (atlas mouse-civm; no commercial use) into the Allen atlas's space.</summary>
    public static Volume<float> InstalledTemplate(AtlasCache? cache = null) =>
        AllenFiles.ReadTemplate((cache ?? AtlasCache.Default).Locate(AtlasCatalogue.MouseTemplate));

    /// <summary>An atlas of your own, whose labels cover the whole brain.</summary>
    public static MouseAtlas From(Volume<int> annotation, IEnumerable<Label>? names = null) =>
        new("custom", annotation, StructureTree.Flat(names ?? []));

    /// <summary>Reads an atlas of your own. Names, and perhaps acronyms and parents, come from the .tsv or .csv file of the same name.</summary>
    public static MouseAtlas Read(string path)
    {
        string? table = ImageFormats.Companion(path, ".tsv") ?? ImageFormats.Companion(path, ".csv");
        return InputFile.Guard(
            path, () => new MouseAtlas("custom", ImageFile.ReadLabels(path), table is null ? StructureTree.Flat([]) : StructureTree.Read(table)));
    }

    /// <summary>This atlas with a template of your own, which must lie in its space, on any grid.</summary>
    public MouseAtlas WithTemplate(Volume<float> template)
    {
        RequireInside(template.Above(0f), "template");
        return new MouseAtlas(this, template);
    }

    /// <summary>The structures at one depth of the tree, whose root is 0. Labels that lie higher keep their ids.</summary>
    public RegionSet Level(int depth) => depth < 0 || Tree.IsFlat
        ? throw new InputException("a level must not be negative, and needs an atlas whose table has a column of parents.")
        : Group(FormattableString.Invariant($"level{depth}"), id => Tree.Lineage(id).Reverse().Take(depth + 1).Last());

    /// <summary>Chosen structures, by acronym, name or id. Each takes in all its parts, except those that are chosen too.</summary>
    public RegionSet Select(IEnumerable<string> structures) => Nearest("selected", [.. structures.Select(word => Tree.Find(word).Label.Id)]);

    /// <summary>Regions of your own, drawn in this atlas's space on any grid.</summary>
    public RegionSet Rois(Volume<int> labels, IEnumerable<Label>? names = null)
    {
        HashSet<int> ids = IdsIn(labels);
        RequireInside(labels.Above(0), "image of regions");
        Structure[] present = [.. StructureTree.Flat(names ?? []).Including(ids).Structures.Where(structure => ids.Contains(structure.Label.Id))];
        return new RegionSet("rois", labels, ids.ToDictionary(id => id), present, midline);
    }

    private static int ShortId(int id) => id == UnassignedSomatosensory ? UnassignedInParental : id;

    private static HashSet<int> IdsIn(Volume<int> labels)
    {
        var ids = new HashSet<int>();
        for (ReadOnlySpan<int> rest = labels.Data; !rest.IsEmpty; rest = rest.IndexOfAnyExcept(rest[0]) is > 0 and var run ? rest[run..] : [])
        {
            ids.Add(rest[0]);
        }

        ids.Remove(0);
        return ids.Count > 0 && ids.Min() > 0 ? ids : throw new InputException("the image must hold labels above 0, and none below.");
    }

    private void RequireInside(Volume<byte> region, string what)
    {
        Grid coarse = Mask.Grid.WithSpacing(Mask.Grid.Spacing * 2);
        if (region.NearestOn(coarse).Masked(Mask.NearestOn(coarse)).CountInside() == 0)
        {
            throw new InputException($"the {what} does not meet the atlas's brain; 'gyrus mouse atlas' writes the atlas in its own space.");
        }
    }

    private RegionSet Nearest(string setName, int[] chosen, Func<int, int>? renumber = null) =>
        Group(setName, id => Tree.Lineage(id).FirstOrDefault(chosen.Contains), renumber);

    private RegionSet Group(string setName, Func<int, int> region, Func<int, int>? renumber = null)
    {
        renumber ??= id => id;
        HashSet<int> used = [.. Ids.Select(region)];
        Structure[] structures =
        [
            .. Tree.Structures.Where(structure => structure.Label.Id != 0 && used.Contains(structure.Label.Id))
                .Select(structure => structure with { Label = structure.Label with { Id = renumber(structure.Label.Id) } }),
        ];
        Dictionary<int, int> regionOf = Ids.ToDictionary(id => id, id => renumber(region(id)));
        return structures.Length > 0
            ? new RegionSet(setName, Annotation, regionOf, structures, midline) { Reach = FillMillimetres * Size }
            : throw new InputException("none of the chosen structures has a voxel in the atlas.");
    }
}
