using Gyrus.Formats.Tables;
using Gyrus.Functional;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>Reads tables whose columns are regions. Without a list of the regions, they take their names from the header, or are numbered.</summary>
internal static class RegionTables
{
    /// <summary>A row for each volume. A first column that counts the rows, as pandas and R write it, is no region.</summary>
    public static RegionalSeries ReadSeries(string path, IReadOnlyList<Label>? regions, double frameSeconds)
    {
        var table = NumberTable.Read(path);
        int first = table.Header is [var name, _, ..] && name.ToUpperInvariant() is "" or "INDEX" or "TIME" or "VOLUME" ? 1 : 0;
        IReadOnlyList<Label> named = Regions(path, regions, [.. table.Header.Skip(first)], table.Width - first);
        return new RegionalSeries(named, Rows.Table(table.Rows.Count, named.Count, (row, column) => table.Rows[row][first + column]))
        {
            FrameSeconds = frameSeconds,
        };
    }

    /// <summary>A square matrix, with or without names before its rows. A triangle that is empty or 0 is filled from the other.</summary>
    public static (double[,] Values, IReadOnlyList<Label> Regions) ReadMatrix(string path, IReadOnlyList<Label>? regions)
    {
        TextTable table = TextTable.Read(path);
        int size = table.Rows.Count, first = size > 0 ? table.RequireRectangle() - size : -1;
        if (first is not (0 or 1))
        {
            throw table.Fault("a square matrix is needed, with or without a row and a column of names that are not numbers.");
        }

        IReadOnlyList<Label> named = Regions(path, regions, first == 1 ? [.. table.Rows.Select(row => row[0])] : table.Header, size);
        double Value(int row, int column) => table.Rows[row].Number(first + column);
        double Filled(int row, int column) => Value(row, column) is not (0 or double.NaN) and var value ? value : Value(column, row);
        return (Rows.Table(size, size, Filled), named);
    }

    private static IReadOnlyList<Label> Regions(string path, IReadOnlyList<Label>? given, IReadOnlyList<string> names, int count)
    {
        if (count > RegionalSeries.MostRegions)
        {
            throw new InputException(path, $"the table has {count} columns, but the limit is {RegionalSeries.MostRegions} regions.");
        }

        IReadOnlyList<Label> regions = given is not null
            ? [.. given.Where(region => region.Id != 0)]
            : [.. Enumerable.Range(1, names.Count > 0 ? names.Count : count)
                .Select(id => Label.WithDefaultColour(id, names.Count > 0 ? names[id - 1] : $"region {id}"))];
        return regions.Count == count ? regions : throw new InputException(path, $"the table has {count} columns, but {regions.Count} are named.");
    }
}
