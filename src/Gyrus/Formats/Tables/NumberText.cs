using System.Globalization;

namespace Gyrus.Formats.Tables;

/// <summary>Numbers as people and programs spell them: with a decimal point or comma, a typographic minus, wide digits or a Fortran exponent.</summary>
internal static class NumberText
{
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        const int LongestNumber = 400;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        if (text.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                ',' or '．' => '.',
                '−' or '–' or '－' => '-',
                'D' or 'd' => 'e',
                >= '０' and <= '９' and var wide => (char)(wide - '０' + '0'),
                var other => other,
            };
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public static bool IsNumber(string text) => TryParse(text, out _);

    public static bool IsMissing(string text) => text is "" or "n/a" or "N/A" or "NA";

    /// <summary>A finite number of a header field, where the format allows only the decimal point.</summary>
    public static double Finite(string text, string field) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw NoNumber(text, field);

    /// <summary>A finite number that a person may have typed.</summary>
    /// <param name="text">The number.</param>
    /// <param name="field">Where it stands, for the message.</param>
    /// <param name="decimalCommas">Whether its neighbours show that commas mark fractions.</param>
    public static double Typed(string text, string field, bool decimalCommas = false) =>
        !TryParse(text, out double value) || !double.IsFinite(value) ? throw NoNumber(text, field)
        : CouldGroupThousands(text, decimalCommas ? '.' : ',') ? throw new InputException($"{field}: {Ambiguous(text)}")
        : value;

    public static string Ambiguous(string text) =>
        $"'{text}' could be a fraction or thousands; write numbers with a decimal point and without grouping.";

    /// <summary>Whether text is a number whose comma can only mark a fraction.</summary>
    public static bool ShowsDecimalComma(string text) => text.Contains(',') && text[^1] != ',' && IsNumber(text) && !CouldGroupThousands(text, ',');

    /// <summary>Whether a mark could as well group thousands, as in 1,000 or 12.500.</summary>
    public static bool CouldGroupThousands(ReadOnlySpan<char> text, char mark)
    {
        text = text.TrimStart("+-−");
        return text.Length is >= 5 and <= 7 && text[0] != '0' && text[^4] == mark
            && !text[..^4].ContainsAnyExceptInRange('0', '9') && !text[^3..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>As much of a faulty value as a message should show.</summary>
    public static string Excerpt(string text)
    {
        const int Longest = 40;
        return string.Concat(text.Take(Longest).Select(letter => char.IsControl(letter) ? ' ' : letter)) + (text.Length > Longest ? "…" : "");
    }

    private static InputException NoNumber(string text, string field) =>
        new($"{field} holds {(text == "" ? "nothing" : $"'{Excerpt(text)}'")} where a number is needed.");
}
