using System.Globalization;
using Gyrus.Imaging;

namespace Gyrus.Formats.Tables;

/// <summary>Look-up tables that name the values of a label image.</summary>
public static class LabelFile
{
    /// <summary>
    /// Reads a table with named columns (BIDS: index, name, color), a FreeSurfer or ITK-SNAP colour table, or a list of ids and names.
    /// Labels without a colour get one that follows from their id.
    /// </summary>
    public static IReadOnlyList<Label> Read(string path)
    {
        TextTable table = TextTable.Read(path);
        int id = table.Find("index", "id", "label id", "label", "value", "number");
        int name = table.Find("name", "label name", "structure", "region", "abbreviation", "acronym");
        int colour = table.Find("color", "colour", "color hex triplet", "hex");
        if (colour >= 0 && name < 0)
        {
            table.Require("name");
        }

        // A first line with a mistyped id would pass for a header, and its label would be lost.
        if (id < 0 && name < 0 && table.Header is [var first, ..] && (first.Any(char.IsDigit) || first is "" or "n/a" or ['#', ..]))
        {
            throw table.Fault($"the first row starts with '{NumberText.Excerpt(first)}', which is neither a label's id nor a column's name.");
        }

        int red = table.Find("r", "red"), green = table.Find("g", "green"), blue = table.Find("b", "blue");
        int[] channels = green >= 0 && blue >= 0 ? [red, green, blue] : [red, red + 1, red + 2];
        var labels = new Dictionary<int, Label>();
        foreach (TextRow row in table.Rows)
        {
            Label label = id >= 0 && name >= 0 ? FromColumns(table, row, id, name, colour, channels) : FromPositions(row);
            if (!labels.TryAdd(label.Id, label) && labels[label.Id].Name != label.Name)
            {
                throw row.Fault($"label {label.Id} is named a second time; keep one of its names.");
            }
        }

        return labels.Count > 0 ? [.. labels.Values] : throw table.Fault("the file lists no labels; each line needs an id and a name.");
    }

    /// <summary>Writes the BIDS form: index, name and color, separated by tabs, or by commas if the name ends in .csv.</summary>
    public static void Write(string path, IEnumerable<Label> labels) => TableWriter.WriteLabels(path, labels);

    /// <summary>The labels in the .tsv file with the image's name, or null if there is no such file.</summary>
    public static IReadOnlyList<Label>? Beside(string imagePath) => ImageFormats.Companion(imagePath, ".tsv") is { } path ? Read(path) : null;

    private static Label FromColumns(TextTable table, TextRow row, int id, int name, int colour, int[] channels)
    {
        // Lists that were aligned by hand have extra tabs before some names.
        Label label = Label.WithDefaultColour(row.Integer(id), row[name] == "" && row.Count > table.Header.Count ? row[row.Count - 1] : row[name]);
        if (row[colour] is "" or "n/a")
        {
            return HasChannels(row, channels) ? label with { Colour = Channels(row, channels) } : label;
        }

        // Spreadsheets drop the leading zeros of a colour that happens to hold only digits.
        return row[colour].TrimStart('#') is { Length: <= 6 } digits
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value)
            ? label with { Colour = value }
            : throw row.Fault($"'{NumberText.Excerpt(row[colour])}' is not a colour such as #ff8000.");
    }

    private static Label FromPositions(TextRow row)
    {
        const int ItkSnapCells = 8, FreeSurferChannels = 4;
        int id = row.Integer(0);
        if (row.Count == ItkSnapCells && row.Cells.Take(ItkSnapCells - 1).All(NumberText.IsNumber))
        {
            return new Label(id, row[ItkSnapCells - 1], Channels(row, [1, 2, 3]));
        }

        // FreeSurfer's own table mixes tabs with spaces, so the channels are sought among words, not cells.
        string[] words = [.. row.Cells.Skip(1).SelectMany(cell => cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        int channels = Math.Min(words.Skip(1).Reverse().TakeWhile(IsChannel).Count(), FreeSurferChannels);
        return channels >= 3
            ? new Label(
                id, string.Join(' ', words[..^channels]), Pack(words[^channels..].Select(word => int.Parse(word, CultureInfo.InvariantCulture))))
            : Label.WithDefaultColour(id, words.Length > 0 ? string.Join(' ', words) : throw row.Fault($"label {id} has no name."));
    }

    private static bool IsChannel(string word) => byte.TryParse(word, CultureInfo.InvariantCulture, out _);

    private static bool HasChannels(TextRow row, int[] columns) =>
        columns.All(column => NumberText.TryParse(row[column], out double value) && value is >= 0 and <= byte.MaxValue && double.IsInteger(value));

    private static int Channels(TextRow row, int[] columns) =>
        HasChannels(row, columns) ? Pack(columns.Select(row.Integer)) : throw row.Fault("red, green and blue must be from 0 to 255.");

    private static int Pack(IEnumerable<int> channels) => channels.Take(3).Aggregate((colour, channel) => colour << 8 | channel);
}
