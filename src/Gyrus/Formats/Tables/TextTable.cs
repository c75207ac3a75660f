namespace Gyrus.Formats.Tables;

/// <summary>A table as people save it: with any separator, quotes, comments and blank lines, and perhaps a title and a header.</summary>
internal sealed class TextTable
{
    private readonly string? path;
    private readonly int headerPlaces;
    private bool? usesDecimalCommas;

    private TextTable(string text, string? path)
    {
        this.path = path;

        // Excel names the separator on a first line of its own.
        bool declared = text is ['s', 'e', 'p', '=', _, '\n', ..];
        Separator = declared ? text[4] : Separators.Detect(text);
        var scanner = new CellScanner(declared ? text[5..] : text, Separator);
        List<TextRow> rows = [.. scanner.Rows().Select(row => new TextRow(this, row.Line, row.Cells, row.Places))];
        rows.RemoveRange(0, CountTitles(rows));
        Header = rows.Count > 0 && !rows[0].Cells.Any(NumberText.IsNumber) && !rows[0].Cells.All(NumberText.IsMissing) ? rows[0].Cells : [];
        (Rows, headerPlaces) = Header.Count > 0 ? (rows[1..], rows[0].Places) : (rows, 0);
    }

    /// <summary>The first row if it holds no number; otherwise empty.</summary>
    public IReadOnlyList<string> Header { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    public char Separator { get; }

    /// <summary>Whether some number shows beyond doubt that commas mark fractions here.</summary>
    public bool UsesDecimalCommas => usesDecimalCommas ??= Rows.SelectMany(row => row.Cells).Any(NumberText.ShowsDecimalComma);

    public static TextTable Read(string path) => InputFile.Guard(path, () => new TextTable(TextFile.Read(path, wordsMatter: true), path));

    /// <summary>Parses text whose lines end in \n.</summary>
    public static TextTable Parse(string text) => new(text, null);

    /// <summary>The column of the first name that the header has, ignoring case, blanks, hyphens and underscores; or -1.</summary>
    public int Find(params string[] names)
    {
        string[] keys = [.. Header.Select(Key)];
        return names.Select(name => Array.IndexOf(keys, Key(name))).FirstOrDefault(column => column >= 0, -1);
    }

    public int Require(params string[] names) => Find(names) is >= 0 and var column
        ? column
        : throw Fault($"the table needs a header row with a column named {string.Join(" or ", names)}.");

    /// <summary>The number of cells in every row. Empty ones at a row's end count if their separators are there.</summary>
    public int RequireRectangle()
    {
        if (Rows.MaxBy(row => row.Count) is not { } full)
        {
            return 0;
        }

        bool HasPlaces(TextRow row, int places) => row.Places == places && Separator != Separators.Blanks;
        if (Rows.FirstOrDefault(row => row.Count < full.Count && !HasPlaces(row, full.Places)) is { } uneven)
        {
            (TextRow earlier, TextRow later) = uneven.Line < full.Line ? (uneven, full) : (full, uneven);
            throw later.Fault($"there are {later.Count} values, but line {earlier.Line} has {earlier.Count}.");
        }

        int width = Rows.All(row => HasPlaces(row, headerPlaces)) ? Math.Max(full.Count, Header.Count) : full.Count;
        return (long)width * Rows.Count <= CellScanner.MostCells ? width : throw Fault(CellScanner.TooManyCells);
    }

    public InputException Fault(string cause) => path is null ? new InputException(cause) : new InputException(path, cause);

    private static string Key(string name) => string.Concat(name.Where(letter => letter is not (' ' or '_' or '-'))).ToUpperInvariant();

    /// <summary>A title is a lone cell of text above a wider table, or any text above the header of a table of blank-separated numbers.</summary>
    private int CountTitles(List<TextRow> rows)
    {
        int leading = rows.FindIndex(row => NumberText.IsNumber(row[0]));
        if (Separator == Separators.Blanks)
        {
            return leading > 0 && NumberText.IsNumber(rows[^1][0]) ? leading - 1 : 0;
        }

        return Math.Max(rows.FindIndex(row => row.Count > 1 || NumberText.IsNumber(row[0])), 0);
    }
}
