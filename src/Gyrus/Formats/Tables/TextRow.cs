namespace Gyrus.Formats.Tables;

/// <summary>A row of a <see cref="TextTable"/>. Columns count from 0, and lines from 1.</summary>
internal sealed class TextRow(TextTable table, int line, string[] cells, int places)
{
    public int Line => line;

    public IReadOnlyList<string> Cells => cells;

    public int Count => cells.Length;

    /// <summary>How many cells the separators make room for, with the empty ones at the end.</summary>
    public int Places => places;

    /// <summary>The cell's text; empty where the row has no such cell.</summary>
    public string this[int column] => (uint)column < (uint)cells.Length ? cells[column] : "";

    /// <summary>The cell's value; NaN for an empty cell and for n/a.</summary>
    public double Number(int column)
    {
        string cell = this[column];
        if (!NumberText.TryParse(cell, out double value))
        {
            return NumberText.IsMissing(cell) ? double.NaN : throw Fault($"'{NumberText.Excerpt(cell)}' is not a number.");
        }

        return NumberText.CouldGroupThousands(cell, table.UsesDecimalCommas ? '.' : ',')
            ? throw Fault(NumberText.Ambiguous(cell))
            : value;
    }

    public int Integer(int column) => Number(column) is >= int.MinValue and <= int.MaxValue and var value && double.IsInteger(value)
        ? (int)value
        : throw Fault($"column {column + 1} holds '{NumberText.Excerpt(this[column])}' where a whole number of up to 2,147,483,647 is needed.");

    /// <summary>An error that names the file and this row's line.</summary>
    public InputException Fault(string cause) => table.Fault($"line {line}: {cause}");
}
