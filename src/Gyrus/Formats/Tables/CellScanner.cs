using System.Text;

namespace Gyrus.Formats.Tables;

/// <summary>Cuts text into rows of trimmed cells. Quoted cells follow RFC 4180; comments and rows without content are passed over.</summary>
internal sealed class CellScanner(string text, char separator)
{
    public const int MostCells = 5_000_000;
    private int position, cellCount;
    private int line = 1;

    public static string TooManyCells => $"the table has more than {MostCells:N0} cells, which is the limit.";

    private bool AtLineEnd => position >= text.Length || text[position] == '\n';

    /// <summary>Cells end with the last that is not empty. Places also counts the empty ones after it.</summary>
    public IEnumerable<(int Line, string[] Cells, int Places)> Rows()
    {
        // Cells take twenty times the memory of their text, so a table that may pass the limit is first scanned without keeping any.
        if (text.Length > MostCells && text.AsSpan().CountAny(separator, '\t', '\n') > MostCells)
        {
            _ = new CellScanner(text, separator).Scan().Count();
        }

        return Scan();
    }

    private IEnumerable<(int Line, string[] Cells, int Places)> Scan()
    {
        for (; position < text.Length; position++, line++)
        {
            int firstLine = line;
            if (ReadRow(out int places) is { Count: > 0 } cells)
            {
                yield return (firstLine, [.. cells], places);
            }
        }
    }

    private List<string> ReadRow(out int places)
    {
        List<string> cells = [];
        places = 1;
        for (SkipPadding(); !AtLineEnd; SkipPadding())
        {
            if ((cells.Count == 0 || separator == Separators.Blanks) && Separators.IsComment(text.AsSpan(position)) && !StartsColour(cells))
            {
                position = text.IndexOf('\n', position) is >= 0 and var end ? end : text.Length;
                break;
            }

            if (++cellCount > MostCells)
            {
                throw new InputException(TooManyCells);
            }

            cells.Add(Unguarded((text[position] == '"' ? ReadQuoted() + ReadPlain() : ReadPlain()).Trim()));
            if (!AtLineEnd)
            {
                position++;
                places++;
            }
        }

        int filled = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        cells.RemoveRange(filled, cells.Count - filled);
        return cells;
    }

    private bool StartsColour(List<string> cells) => cells.Count > 0 && position + 1 < text.Length && char.IsAsciiHexDigit(text[position + 1]);

    /// <summary>Removes the apostrophe that keeps a spreadsheet from running text as a formula.</summary>
    private static string Unguarded(string cell) => cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;

    private bool Separates(char letter) => separator == Separators.Blanks ? char.IsWhiteSpace(letter) : letter == separator;

    private void SkipPadding()
    {
        while (!AtLineEnd && char.IsWhiteSpace(text[position]) && !(separator == '\t' && text[position] == '\t'))
        {
            position++;
        }
    }

    private string ReadPlain()
    {
        int start = position;
        while (!AtLineEnd && !Separates(text[position]))
        {
            position++;
        }

        return text[start..position];
    }

    private string ReadQuoted()
    {
        var cell = new StringBuilder();
        int firstLine = line;
        while (true)
        {
            int closing = text.IndexOf('"', ++position);
            if (closing < 0)
            {
                throw new InputException($"line {firstLine} opens a quotation mark that is never closed.");
            }

            cell.Append(text, position, closing - position);
            line += text.AsSpan(position..closing).Count('\n');
            position = closing + 1;
            if (AtLineEnd || text[position] != '"')
            {
                return cell.ToString();
            }

            cell.Append('"');
        }
    }
}
