using System.Globalization;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Transforms;

/// <summary>The "Insight Transform File V1.0" text format.</summary>
internal static class ItkText
{
    private const string Signature = "#Insight Transform File V1.0";

    public static List<ItkRecord> Parse(string[] lines)
    {
        var records = new List<ItkRecord>();
        foreach ((int index, string raw) in lines.Index())
        {
            string line = raw.Trim();
            if (line is "" or ['#', ..])
            {
                continue;
            }

            string[] parts = line.Split(':', 2, StringSplitOptions.TrimEntries);
            switch (parts[0].ToUpperInvariant(), parts.Length, records.Count)
            {
                case ("TRANSFORM", 2, _):
                    records.Add(new ItkRecord(parts[1], [], []));
                    break;
                case ("PARAMETERS", 2, > 0) when records[^1].Parameters.Length == 0:
                    records[^1] = records[^1] with { Parameters = Numbers(parts[1], index + 1) };
                    break;
                case ("FIXEDPARAMETERS", 2, > 0) when records[^1].Fixed.Length == 0:
                    records[^1] = records[^1] with { Fixed = Numbers(parts[1], index + 1) };
                    break;
                case (_, _, 0):
                    throw new InputException(
                        "this is not an ITK transform file. A bare matrix, as from FSL or NiftyReg, "
                        + "does not say what its axes are; convert it to ITK's form first.");
                default:
                    throw new InputException($"line {index + 1}, '{NumberText.Excerpt(line)}', does not belong here in an ITK transform file.");
            }
        }

        return records;
    }

    public static string Format(IEnumerable<ItkRecord> records) => Signature + "\n" + string.Concat(records.Select((record, i) =>
        $"#Transform {i}\nTransform: {record.Name}\nParameters: {Join(record.Parameters)}\nFixedParameters: {Join(record.Fixed)}\n"));

    private static string Join(double[] values) =>
        string.Join(' ', values.Select(value => (value + 0.0).ToString("R", CultureInfo.InvariantCulture)));

    /// <summary>ITK writes decimal commas when the program around it runs in such a locale.</summary>
    private static double[] Numbers(string text, int line)
    {
        string[] words = text.Replace(", ", " ", StringComparison.Ordinal).Split([' ', '\t', '\u00a0', ';'], StringSplitOptions.RemoveEmptyEntries);
        bool decimalCommas = words.Any(NumberText.ShowsDecimalComma);
        return Array.ConvertAll(words, word => NumberText.Typed(word, $"line {line}", decimalCommas));
    }
}
