using Gyrus.Formats.Tables;
using Gyrus.Pipelines.Measures;

namespace Gyrus.Pipelines.Cohorts.Groups;

/// <summary>Reads a pipeline's tables with a row for each region, in which each column of numbers is a measure.</summary>
internal static class RegionMeasures
{
    /// <summary>None for a table of another kind, or for the look-up table of a label image.</summary>
    public static IEnumerable<Measure> Read(string path, string suffix)
    {
        var table = TextTable.Read(path);
        (int index, int name) = (table.Find("index"), table.Find("name"));
        if (index < 0 || name < 0 || table.Find("color") >= 0)
        {
            return [];
        }

        var namesakes = table.Rows.CountBy(row => row[name]).ToDictionary();
        return [.. from column in Enumerable.Range(0, table.Header.Count)
                   where column != index && column != name && table.Rows.All(row => row[column] == "n/a" || NumberText.IsNumber(row[column]))
                   let measure = $"{Path.GetFileNameWithoutExtension(suffix)}_{table.Header[column]}"
                   from row in table.Rows
                   select new Measure(
                       measure, namesakes[row[name]] > 1 ? $"{row[name]} ({Id(row[index])})" : row[name], row.Number(column))];
    }

    /// <summary>A spreadsheet may have saved 7 as 7.0, and the region must keep its name across subjects.</summary>
    private static string Id(string cell) => NumberText.TryParse(cell, out double id) ? FormattableString.Invariant($"{id}") : cell;
}
