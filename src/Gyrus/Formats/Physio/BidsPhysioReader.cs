using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Physio;

/// <summary>A table of samples, whose rate, start and column names stand in a JSON file of the same name.</summary>
internal static class BidsPhysioReader
{
    private const double LeastHertz = 1, MostHertz = 100_000;

    public static PhysioRecording Read(string path)
    {
        Sidecar sidecar = SidecarOf(path)
            ?? throw new InputException("a recording must end in .I32, or be a BIDS table with a .json of the same name.");
        string json = sidecar.Path;
        double hertz = sidecar.Number("SamplingFrequency") is >= LeastHertz and <= MostHertz and var rate
            ? rate
            : throw new InputException(json, $"SamplingFrequency must be given, from {LeastHertz} to {MostHertz} Hz.");
        string[] columns = ColumnsOf(sidecar);
        int breathing = Array.FindIndex(columns, IsBreathing);
        if (breathing < 0)
        {
            throw new InputException(json, "Columns must list the table's columns, one of them \"respiratory\".");
        }

        var table = NumberTable.Read(path);
        if (table.Width != columns.Length)
        {
            throw new InputException($"the table has {table.Width} columns, but {Path.GetFileName(json)} names {columns.Length}.");
        }

        // BIDS has no header here, but one that a spreadsheet added tells where the columns went.
        int[]? moved = table.Named(columns);
        float[] Channel(int column) => [.. table.Rows.Select(row => (float)row[moved?[column] ?? column])];
        return new PhysioRecording
        {
            Respiration = Channel(breathing),
            Hertz = hertz,
            Triggers = Array.IndexOf(columns, "TRIGGER") is >= 0 and var trigger ? Pulses.Onsets(Channel(trigger), hertz) : [],
            StartSeconds = sidecar.Number("StartTime"),
        };
    }

    /// <summary>Whether a table's sidecar lists breathing among its columns.</summary>
    public static bool HoldsBreathing(string path)
    {
        try
        {
            return ColumnsOf(SidecarOf(path)).Any(IsBreathing);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Given a name with one ending, as images have, the sidecar is found beside it or by inheritance.</summary>
    private static Sidecar? SidecarOf(string path) => Sidecar.Beside(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);

    private static string[] ColumnsOf(Sidecar? sidecar) => [.. (sidecar?.Texts("Columns") ?? []).Select(name => name.Trim().ToUpperInvariant())];

    private static bool IsBreathing(string column) => column is "RESPIRATORY" or "RESPIRATION" or "RESP" or "BREATHING";
}
