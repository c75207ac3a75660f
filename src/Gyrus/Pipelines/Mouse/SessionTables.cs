using Gyrus.Atlases;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Rodent.Lesions;
using Gyrus.Rodent.Tables;

namespace Gyrus.Pipelines.Mouse;

/// <summary>The tables of a session, named alike by the commands and the pipeline.</summary>
internal static class SessionTables
{
    public static RegionTable OfAnatomy(RegionSet regions, Volume<int> labels, Volume<byte>? lesion) =>
        new RegionTable(regions.Labels).WithVolumes(labels) is var table && lesion is null ? table : table.WithLesion(labels, lesion);

    /// <summary>The means of a scan's maps, and with a lesion their means within it as well.</summary>
    public static IReadOnlyList<RegionColumn> Means(RegionSet regions, Volume<int> labels, ScanResult scan, string ordinal)
    {
        RegionTable Add(RegionTable to, string start, Volume<byte>? within) =>
            scan.Maps.Aggregate(to, (table, map) => table.WithMean(start + map.Name + ordinal, map.Map, labels, within));
        RegionTable whole = Add(new RegionTable(regions.Labels), "", null);
        return (scan.Aligned.Lesion is { } lesion ? Add(whole, "lesion_", lesion) : whole).Columns;
    }

    public static IEnumerable<string> Headings(RegionTable table) => ["index", "name", .. table.Columns.Select(column => column.Name)];

    public static IEnumerable<IEnumerable<object?>> Rows(RegionTable table) => table.Regions.Select((region, row) =>
        (object?[])[region.Id, region.Name, .. table.Columns.Select(column => (object)(float)column.Values[row])]);

    public static void Write(string path, RegionTable table) => TableWriter.Write(path, Headings(table), Rows(table));

    /// <summary>In cubic millimetres.</summary>
    public static (string Name, double Value)[] Volumes(LesionVolume lesion) =>
    [
        ("lesion", lesion.Raw), ("lesion_corrected", lesion.Corrected), ("lesion_indirect", lesion.Indirect),
        ("ipsilateral", lesion.Ipsilateral), ("contralateral", lesion.Contralateral),
    ];

    public static void WriteLesionVolume(this OutputFolder folder, LesionVolume lesion) => TableWriter.Write(
        folder.PathOf("lesion-volume.tsv"),
        ["side", .. Volumes(lesion).Select(volume => volume.Name + "_mm3")],
        [[lesion.IsLeft ? "left" : "right", .. Volumes(lesion).Select(volume => (object)(float)volume.Value)]]);
}
