using System.Text.Json;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Physio;

/// <summary>A table of samples, whose rate, start and column names stand in a JSON file of the same name.</summary>
internal static class BidsPhysioReader
{
    private const double LeastHertz = 1, MostHertz = 100_000;

    public static PhysioRecording Read(string path)
    {
        string json = DescriptionOf(path);
        var sidecar = Sidecar.Read(json);
        double hertz = sidecar.Number("SamplingFrequency") is >= LeastHertz and <= MostHertz and var rate
            ? rate
            : throw new InputException(json, $"SamplingFrequency must be given, from {LeastHertz} to {MostHertz} Hz.");
        string[] columns = JsonFile.Read(json).TryGetProperty("Columns", out JsonElement list) && list.ValueKind == JsonValueKind.Array
            ? [.. list.EnumerateArray().Select(name => Sidecar.ToText(name).Trim().ToUpperInvariant())]
            : [];
        int breathing = Array.FindIndex(columns, name => name is "RESPIRATORY" or "RESPIRATION" or "RESP" or "BREATHING");
        if (breathing < 0)
        {
            throw new InputException(json, "Columns must list the table's columns, one of them \"respiratory\".");
        }

        var table = NumberTable.Read(path);
        if (table.Width != columns.Length)
        {
            throw new InputException($"the table has {table.Width} columns, but {Path.GetFileName(json)} names {columns.Length}.");
        }

        float[] Channel(int column) => [.. table.Rows.Select(row => (float)row[column])];
        return new PhysioRecording
        {
            Respiration = Channel(breathing),
            Hertz = hertz,
            Triggers = Array.IndexOf(columns, "TRIGGER") is >= 0 and var trigger ? Pulses.Onsets(Channel(trigger), hertz) : [],
            StartSeconds = sidecar.Number("StartTime"),
        };
    }

    /// <summary>The path of a table's JSON file.</summary>
    public static string DescriptionOf(string path)
    {
        string json = Path.ChangeExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path, ".json");
        return File.Exists(json)
            ? json
            : throw new InputException(path, $"a recording must end in .I32, or be a BIDS table with {Path.GetFileName(json)} beside it.");
    }
}
