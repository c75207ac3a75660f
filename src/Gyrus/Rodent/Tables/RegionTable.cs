using System.Runtime.InteropServices;
using Gyrus.Imaging;

namespace Gyrus.Rodent.Tables;

/// <summary>Volumes and means of maps, with a row for each region. Adding columns gives a new table.</summary>
public sealed class RegionTable
{
    internal const string VolumeColumn = "volume_mm3", LesionColumn = "lesion_mm3", PercentColumn = "lesion_percent";
    private const int MostRegions = 100_000;

    /// <summary>A table without columns.</summary>
    public RegionTable(IEnumerable<Label> regions)
        : this([.. regions], [])
    {
    }

    private RegionTable(IReadOnlyList<Label> regions, IReadOnlyList<RegionColumn> columns) => (Regions, Columns) = (regions, columns);

    /// <summary>The region of each row.</summary>
    public IReadOnlyList<Label> Regions { get; }

    /// <summary>The quantities, in the order in which they were added.</summary>
    public IReadOnlyList<RegionColumn> Columns { get; }

    /// <summary>The values under a heading.</summary>
    public IReadOnlyList<double> this[string name] => Columns.First(column => column.Name == name).Values;

    /// <summary>A row for each name, and then for each label that has none.</summary>
    public static RegionTable For(Volume<int> labels, IEnumerable<Label>? names = null)
    {
        IEnumerable<Label> present = Totals(labels, null, null).Keys.Order().Select(id => Label.Numbered(id, "region"));
        return new RegionTable((names ?? []).Concat(present).Where(label => label.Id != 0).DistinctBy(label => label.Id));
    }

    /// <summary>Adds volume_mm3, and cut_off: 1 for a region that touches the image's edge or is missing, so that its volume is too small.</summary>
    public RegionTable WithVolumes(Volume<int> labels)
    {
        Dictionary<int, (long Count, double Sum)> onEdge = Totals(labels, null, Edge(labels.Grid));
        double CutOff(Label region) => onEdge.TryGetValue(region.Id, out (long Count, double Sum) total) && total.Count == 0 ? 0 : 1;
        return With(Volumes(VolumeColumn, labels, null), new RegionColumn("cut_off", [.. Regions.Select(CutOff)]));
    }

    /// <summary>Adds lesion_mm3, and lesion_percent: the share of each region that a mask on any grid covers.</summary>
    public RegionTable WithLesion(Volume<int> labels, Volume<byte> lesion)
    {
        Overlap.Require(lesion, labels.Grid, "the lesion mask");
        RegionColumn inside = Volumes(LesionColumn, labels, lesion.NearestOn(labels.Grid));
        return With(inside).With(new RegionColumn(
            PercentColumn, [.. inside.Values.Zip(Volumes(VolumeColumn, labels, null).Values, (part, whole) => 100 * part / whole)]));
    }

    /// <summary>Adds the mean of a map's finite values. Labels and mask are carried to the map's grid, so the map is never interpolated.</summary>
    public RegionTable WithMean(string name, Volume<float> map, Volume<int> labels, Volume<byte>? within = null)
    {
        Overlap.Require(labels, map.Grid, "the label image");
        return With(Column(name, Totals(labels.NearestOn(map.Grid), map, within?.NearestOn(map.Grid)), total => total.Sum / total.Count));
    }

    /// <summary>The rows with a lesion, the most affected first. It needs the columns of <see cref="WithLesion"/>.</summary>
    public RegionTable Affected()
    {
        IReadOnlyList<double> percent = this[PercentColumn];
        int[] rows = [.. Enumerable.Range(0, Regions.Count).Where(row => percent[row] > 0).OrderByDescending(row => percent[row])];
        return new RegionTable(
            [.. rows.Select(row => Regions[row])],
            [.. Columns.Select(column => column with { Values = [.. rows.Select(row => column.Values[row])] })]);
    }

    internal RegionTable With(params IEnumerable<RegionColumn> columns) => new(Regions, [.. Columns, .. columns]);

    private static Volume<byte> Edge(Grid grid)
    {
        var edge = new Volume<byte>(grid);
        for (int line = 0; line < grid.SizeY * grid.SizeZ; line++)
        {
            (int z, int y) = Math.DivRem(line, grid.SizeY);
            Span<byte> row = edge.Row(y, z);
            row.Fill((byte)(y == 0 || z == 0 || y == grid.SizeY - 1 || z == grid.SizeZ - 1 ? 1 : 0));
            row[0] = row[^1] = 1;
        }

        return edge;
    }

    /// <summary>Goes through runs of one label, so that there is no look-up for each voxel.</summary>
    private static Dictionary<int, (long Count, double Sum)> Totals(Volume<int> labels, Volume<float>? map, Volume<byte>? within)
    {
        Dictionary<int, (long Count, double Sum)> totals = [];
        int[] ids = labels.Data;
        for (int start = 0, end; start < ids.Length; start = end)
        {
            end = ids.AsSpan(start).IndexOfAnyExcept(ids[start]) is > 0 and var length ? start + length : ids.Length;
            if (ids[start] == 0)
            {
                continue;
            }

            ref (long Count, double Sum) total = ref CollectionsMarshal.GetValueRefOrAddDefault(totals, ids[start], out _);
            for (int i = start; i < end; i++)
            {
                float value = map is null ? 0 : map.Data[i];
                total = (within is null || within.Data[i] != 0) && float.IsFinite(value) ? (total.Count + 1, total.Sum + value) : total;
            }

            if (totals.Count > MostRegions)
            {
                throw new InputException("there are over 100,000 different labels, which is the limit; is this a label image?");
            }
        }

        return totals;
    }

    private RegionColumn Volumes(string name, Volume<int> labels, Volume<byte>? within) =>
        Column(name, Totals(labels, null, within), total => total.Count * labels.Grid.VoxelVolume);

    private RegionColumn Column(string name, Dictionary<int, (long Count, double Sum)> totals, Func<(long Count, double Sum), double> value) =>
        new(name, [.. Regions.Select(region => value(totals.GetValueOrDefault(region.Id)))]);
}
