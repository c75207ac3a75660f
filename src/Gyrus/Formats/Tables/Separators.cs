using System.Text.RegularExpressions;

namespace Gyrus.Formats.Tables;

/// <summary>Tells from a table's first lines what stands between its cells.</summary>
internal static partial class Separators
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';
    private const int LinesExamined = 200, LettersExamined = 1 << 16;

    public static char Detect(string text)
    {
        List<string> lines = Sample(text);
        bool Mostly(Func<string, bool> test) => 2 * lines.Count(test) >= Math.Max(lines.Count, 1);
        if (Mostly(line => line.Contains('\t')))
        {
            return lines.Any(MixesBlanksBetweenNumbers) ? Blanks : '\t';
        }

        foreach (char mark in ";|")
        {
            if (Mostly(line => line.Contains(mark)))
            {
                return mark;
            }
        }

        // In "0,5 0,25" and in "7 Thalamus, left" the commas separate nothing; nor do they in a column of 0, 0,5 and 1.
        bool blanksComeFirst = Mostly(line => Words(line) is [var first, var second, ..] && IsWholeCell(first) && second[0] != ',');
        bool oneColumn = lines.Skip(1).All(IsWholeCell) && lines.Any(line => IsWholeCell(line) && !line.Contains(','));
        return Mostly(line => line.Contains(',')) && !blanksComeFirst && !oneColumn ? ',' : Blanks;
    }

    /// <summary>
    /// A # starts a comment, unless it starts a cell with a colour such as #ff8000 or a spreadsheet's error such as #N/A.
    /// So does the fence of a table that was copied out of Markdown.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> line) => (line is ['#', ..] && !HashCell().IsMatch(line)) || line.StartsWith("```");

    [GeneratedRegex(@"\A#([0-9a-fA-F]{6}[\t,;]|(N/A|NV|[A-Z/0]{3,7}[!?])(\s|[,;]|\z))")]
    private static partial Regex HashCell();

    private static bool IsWholeCell(string word) => word[^1] != ',' && NumberText.IsNumber(word);

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static bool MixesBlanksBetweenNumbers(string line) =>
        line.Split('\t', StringSplitOptions.TrimEntries).Any(cell => cell.Contains(' ')) && Words(line).All(IsWholeCell);

    /// <summary>The first lines with content, each quoted stretch cut down to one letter.</summary>
    private static List<string> Sample(string text)
    {
        List<string> lines = [];
        foreach (ReadOnlySpan<char> whole in text.AsSpan().EnumerateLines())
        {
            ReadOnlySpan<char> line = whole[..Math.Min(whole.Length, LettersExamined)].Trim();
            if (!line.IsEmpty && !IsComment(line))
            {
                lines.Add(string.Concat(line.ToString().Split('"').Select((part, index) => index % 2 == 0 ? part : "q")));
            }

            if (lines.Count == LinesExamined)
            {
                break;
            }
        }

        return lines;
    }
}
