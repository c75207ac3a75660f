namespace Gyrus.Formats.Tables;

/// <summary>A rectangle of numbers, read as a <see cref="TextTable"/>. Missing values are NaN.</summary>
internal sealed class NumberTable
{
    private readonly TextTable text;

    public NumberTable(TextTable table)
    {
        if (table.Rows.Count == 0)
        {
            throw table.Fault("the file holds no numbers.");
        }

        (text, Header) = (table, table.Header);
        int width = table.RequireRectangle();
        Rows = [.. table.Rows.Select(row => Enumerable.Range(0, width).Select(row.Number).ToArray())];
    }

    /// <summary>The column names; empty if the file has none.</summary>
    public IReadOnlyList<string> Header { get; }

    public IReadOnlyList<double[]> Rows { get; }

    public int Width => Rows[0].Length;

    /// <summary>Every number, row after row.</summary>
    public double[] Values => [.. Rows.SelectMany(row => row)];

    public static NumberTable Read(string path) => new(TextTable.Read(path));

    public static NumberTable Parse(string text) => new(TextTable.Parse(text));

    /// <summary>Reads a list that is written as one row or one column.</summary>
    public static double[] ReadList(string path)
    {
        NumberTable table = Read(path);
        TextTable text = table.text;
        string hint = text.Separator == ',' && table.Width == 2 ? " If the commas mark fractions, write points instead." : "";
        return table.Width == 1 || table.Rows.Count == 1
            ? table.Values
            : throw text.Fault($"one row or one column of numbers is needed, but there are {table.Rows.Count} rows of {table.Width}.{hint}");
    }

    /// <summary>The column of each name, if the header has them all; otherwise null.</summary>
    public int[]? Named(params string[] names) =>
        Array.ConvertAll(names, name => text.Find(name)) is var columns && columns.All(column => column >= 0 && column < Width) ? columns : null;

    public double[] Column(int column) => [.. Rows.Select(row => row[column])];
}
