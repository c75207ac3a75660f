using System.Globalization;
using System.Text;

namespace Gyrus.Tests.Robustness;

public sealed class SavedTextTests
{
    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["UTF-8 with a mark"] = text => Marked(Encoding.UTF8, text),
        ["UTF-16 from PowerShell"] = text => Marked(Encoding.Unicode, text.ReplaceLineEndings("\r\n")),
        ["big-endian UTF-16"] = text => Marked(Encoding.BigEndianUnicode, text),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["Latin-1"] = Encoding.Latin1.GetBytes,
        ["Windows line ends"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["old Macintosh line ends"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["no last line end"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["blank lines around"] = text => Encoding.UTF8.GetBytes($"\n{text}\n\n"),
    };

    private static readonly Dictionary<string, Func<string[][], IEnumerable<string>>> Layouts = new()
    {
        ["whole numbers with a point"] = rows => Joined(rows, "\t", cell => cell.All(char.IsAsciiDigit) && cell != "" ? cell + ".0" : cell),
        ["commas"] = rows => Joined(rows, ","),
        ["commas and blanks"] = rows => Joined(rows, ", "),
        ["semicolons"] = rows => Joined(rows, ";"),
        ["bars"] = rows => Joined(rows, " | "),
        ["aligned with blanks"] = rows => Joined(rows, "   ", cell => cell.Contains(' ') ? $"\"{cell}\"" : cell),
        ["all quoted"] = rows => Joined(rows, ",", cell => $"\"{cell}\""),
        ["decimal commas and semicolons"] = rows => Joined(rows, ";", cell => cell.Replace('.', ',')),
        ["decimal commas and tabs"] = rows => Joined(rows, "\t", cell => cell.Replace('.', ',')),
        ["quoted decimal commas"] = rows => Joined(rows, ",", cell => cell.Contains('.') ? $"\"{cell.Replace('.', ',')}\"" : cell),
        ["blank lines"] = rows => Joined(rows, "\t").Select(line => line + "\n"),
        ["empty rows and a trailing separator"] = rows => Joined(rows, ";").Select(line => line + ";\n;;"),
        ["a title and a comment"] = rows => ["Study", "# typed in", .. Joined(rows, "\t")],
        ["columns in another order"] = rows => Joined([.. rows.Select(row => Enumerable.Reverse(row).ToArray())], "\t"),
        ["a declared separator"] = rows => ["sep=;", .. Joined(rows, ";")],
    };

    public static TheoryData<string> EveryParser => Parsers.Names(_ => true);

    public static TheoryData<string> EditedText => Parsers.Names(parser => parser.IsEdited);

    public static TheoryData<string> Tables => Parsers.Names(parser => parser.IsTable);

    [Theory]
    [MemberData(nameof(EditedText))]
    public void TextMeansTheSameHoweverItWasSaved(string parser)
    {
        using var trial = new Trial(parser);
        (string text, string meaning) = (Encoding.UTF8.GetString(trial.Seeds[0]), trial.Meaning(trial.Seeds[0]));
        Assert.All(Savings, saving => Assert.Equal(meaning, trial.Meaning(saving.Value(text))));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void ATableMeansTheSameHoweverItWasLaidOut(string parser)
    {
        using var trial = new Trial(parser);
        string meaning = trial.Meaning(trial.Seeds[0]);
        string[][] rows = [.. Encoding.UTF8.GetString(trial.Seeds[0]).TrimEnd().Split('\n').Select(line => line.Split('\t'))];
        Assert.All(Layouts, layout => Assert.Equal(meaning, trial.Meaning(Encoding.UTF8.GetBytes(string.Join('\n', layout.Value(rows))))));
    }

    /// <summary>The command fixes its culture, but a program that calls the library has its user's.</summary>
    [Theory]
    [MemberData(nameof(EveryParser))]
    public void FilesAreWrittenAndReadAlikeInAnyLocale(string parser)
    {
        using var plain = new Trial(parser);
        string[] meanings = [.. plain.Seeds.Select(plain.Meaning)];
        CultureInfo before = CultureInfo.CurrentCulture, nordic = (CultureInfo)before.Clone();
        nordic.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−", NaNSymbol = "epäluku" };
        try
        {
            CultureInfo.CurrentCulture = nordic;
            using var local = new Trial(parser);
            Assert.Equal(plain.Seeds, local.Seeds);
            Assert.Equal(meanings, local.Seeds.Select(local.Meaning));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

    private static IEnumerable<string> Joined(string[][] rows, string separator, Func<string, string>? spell = null) =>
        rows.Select(row => string.Join(separator, spell is null ? row : row.Select(spell)));
}
