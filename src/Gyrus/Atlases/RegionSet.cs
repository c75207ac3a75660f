using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Atlases;

/// <summary>A division of a <see cref="MouseAtlas"/> into regions, which can be drawn on any grid.</summary>
public sealed class RegionSet
{
    /// <summary>AIDAmri's offset for the right hemisphere.</summary>
    private const int UsualOffset = 2000, LargestOffset = 1_000_000_000;

    private readonly Volume<int> source;
    private readonly IReadOnlyDictionary<int, int> regionOf;
    private readonly IReadOnlyList<Structure> structures;
    private readonly double midline;

    internal RegionSet(
        string name, Volume<int> source, IReadOnlyDictionary<int, int> regionOf, IReadOnlyList<Structure> structures, double midline, int offset = 0)
    {
        (Name, this.source, this.regionOf, this.structures, this.midline, RightOffset) = (name, source, regionOf, structures, midline, offset);
        Structure[] listed = offset == 0 ? [.. structures] : [.. OnSide("left", "L", 0), .. OnSide("right", "R", offset)];
        Labels = [.. listed.Select(structure => structure.Label)];
        Acronyms = listed.ToDictionary(structure => structure.Label.Id, structure => structure.Acronym);
    }

    /// <summary>One word for file names, such as allen, parental or parentalsplit.</summary>
    public string Name { get; }

    /// <summary>The regions that have voxels in the atlas, in the order of its tree; if split, all left ones and then all right ones.</summary>
    public IReadOnlyList<Label> Labels { get; }

    /// <summary>The short name of each region, by id.</summary>
    public IReadOnlyDictionary<int, string> Acronyms { get; }

    /// <summary>What is added to an id in the right hemisphere; 0 if the set is not split.</summary>
    public int RightOffset { get; }

    /// <summary>How many millimetres a label may spread to fill a brain mask; 0 for regions that are not meant to cover the brain.</summary>
    internal double Reach { get; init; }

    /// <summary>
    /// The same regions, each cut at the midline. Left halves keep their ids. Right halves add 2000 if all ids are below that,
    /// and otherwise the first power of ten above the largest id.
    /// </summary>
    public RegionSet Split()
    {
        int largest = structures.Max(structure => structure.Label.Id);
        if (RightOffset == 0 && largest >= LargestOffset)
        {
            throw new InputException($"label {largest} is too large to split by hemisphere; ids must be below {LargestOffset}.");
        }

        int offset = largest < UsualOffset ? UsualOffset : (int)Math.Pow(10, Math.Floor(Math.Log10(largest)) + 1);
        return RightOffset != 0 ? this : new RegionSet(Name + "split", source, regionOf, structures, midline, offset) { Reach = Reach };
    }

    /// <summary>The regions on the atlas's own grid.</summary>
    public Volume<int> Draw() => Draw(source.Grid, Transform.Identity);

    /// <summary>The regions on a grid, given the transform from that grid's world to the atlas's.</summary>
    public Volume<int> Draw(Grid grid, Transform toAtlas) => DrawAll([this], grid, toAtlas)[0];

    /// <summary>Draws several sets of one atlas, which share the work of resampling. They fill a brain mask, if one is given.</summary>
    internal static Volume<int>[] DrawAll(IReadOnlyList<RegionSet> sets, Grid grid, Transform toAtlas, Volume<byte>? brain = null)
    {
        var drawn = new Volume<int>[sets.Count];
        foreach (var group in sets.Index().GroupBy(set => set.Item.source))
        {
            Volume<int> ids = Resampler.ResampleLabels(group.Key, toAtlas, grid);
            (int Index, RegionSet Set)[] members = [.. group];
            if (brain is not null)
            {
                NearestLabels.Fill(ids = ids.Masked(brain), brain, group.Key, toAtlas, members[0].Set.Reach);
            }

            Array.ForEach(members, member => drawn[member.Index] = new Volume<int>(grid));
            Parallelism.For(grid.SizeZ, z =>
            {
                var points = new Vector3[grid.SizeX];
                for (int y = 0; y < grid.SizeY; y++)
                {
                    if (ids.Row(y, z).ContainsAnyExcept(0))
                    {
                        toAtlas.MapRow(grid, y, z, points);
                        foreach ((int index, RegionSet set) in members)
                        {
                            set.DrawRow(ids.Row(y, z), points, drawn[index].Row(y, z));
                        }
                    }
                }
            });
        }

        return drawn;
    }

    private void DrawRow(ReadOnlySpan<int> ids, Vector3[] points, Span<int> row)
    {
        for (int x = 0, id = 0, region = 0; x < row.Length; x++)
        {
            if (ids[x] != id)
            {
                region = regionOf.GetValueOrDefault(id = ids[x]);
            }

            row[x] = region + (region != 0 && points[x].X > midline ? RightOffset : 0);
        }
    }

    private IEnumerable<Structure> OnSide(string side, string letter, int offset) => structures.Select(structure => new Structure(
        structure.Label with { Id = structure.Label.Id + offset, Name = $"{structure.Label.Name} ({side})" },
        $"{letter} {structure.Acronym}",
        null));
}
