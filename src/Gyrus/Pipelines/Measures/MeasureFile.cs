using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines.Measures;

/// <summary>The table of a run's measures, with a row for each.</summary>
internal static class MeasureFile
{
    public const string Suffix = "measures.tsv";

    public static void WriteMeasures(this OutputFolder folder, IEnumerable<Measure> measures) => Write(folder.PathOf(Suffix), measures);

    public static void Write(string path, IEnumerable<Measure> measures) => TableWriter.Write(
        path,
        ["measure", "name", "value", "worse"],
        measures.Select(measure => new object[] { measure.Table, measure.Name, measure.Value, measure.Worse.ToString().ToLowerInvariant() }));

    public static Measure[] Read(string path)
    {
        var table = TextTable.Read(path);
        (int measure, int name, int value, int worse) =
            (table.Require("measure"), table.Require("name"), table.Require("value"), table.Find("worse"));
        return [.. table.Rows.Select(row =>
            new Measure(row[measure], row[name], row.Number(value), Enum.TryParse(row[worse], ignoreCase: true, out Worse side) ? side : default))];
    }
}
