using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines;

/// <summary>The files that describe a BIDS data set. Its owner may edit them, so they are written only where absent.</summary>
internal static class DatasetDescription
{
    public const string FileName = "dataset_description.json";
    private const string Program = "Gyrus", Makers = "GeneratedBy";

    public static void Ensure(string folder, string name, string[] ignored) =>
        Add(folder, ignored, Describe(name, "raw", new JsonObject { ["Name"] = Program }));

    /// <summary>As <see cref="Ensure"/>, for the results of a command on another data set.</summary>
    public static void EnsureDerivative(string folder, string source, string name, string command, string[] ignored)
    {
        var maker = new JsonObject { ["Name"] = Program, ["Version"] = new RunRecord("").GyrusVersion, ["Description"] = command };
        JsonObject description = Describe(name, "derivative", maker);
        description["DatasetLinks"] = new JsonObject { ["raw"] = Address(folder, source) };
        MatchMakerTo(folder, source, description);
        Add(folder, ignored, description);

        // Earlier versions wrote the program's name whatever the folder's.
        string path = Path.Combine(folder, FileName);
        if (EditableJson.TryRead(path) is { } stored && MatchMakerTo(folder, source, stored))
        {
            JsonFile.Write(path, stored);
        }
    }

    /// <summary>The relative URI of a path, as seen from a folder.</summary>
    public static string Address(string folder, string path) => Path.GetRelativePath(folder, path) is var relative && Path.IsPathRooted(relative)
        ? new Uri(path).AbsoluteUri
        : string.Join('/', relative.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));

    private static JsonObject Describe(string name, string type, JsonObject maker) =>
        new() { ["Name"] = name, ["BIDSVersion"] = "1.10.1", ["DatasetType"] = type, [Makers] = new JsonArray(maker) };

    /// <summary>BIDS asks that a nested derivative's first maker be named in its folder's name. True if that took a change.</summary>
    private static bool MatchMakerTo(string folder, string source, JsonObject description)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        string name = Path.GetFileName(full);
        bool isNested = Path.GetFileName(Path.GetDirectoryName(full)) == "derivatives"
            || Address(source, full).Split('/')[0] is not (".." or "file:");
        if (!isNested || name.Contains(Program, StringComparison.Ordinal)
            || description[Makers] is not JsonArray { Count: > 0 } makers || makers[0] is not JsonObject first || $"{first["Name"]}" != Program)
        {
            return false;
        }

        if (name.IndexOf(Program, StringComparison.OrdinalIgnoreCase) is >= 0 and var start)
        {
            first["Name"] = name.Substring(start, Program.Length);
        }
        else
        {
            makers.Insert(0, new JsonObject { ["Name"] = name });
        }

        return true;
    }

    private static void Add(string folder, string[] ignored, JsonObject description)
    {
        string ignore = Path.Combine(folder, ".bidsignore"), path = Path.Combine(folder, FileName);
        if (!File.Exists(ignore))
        {
            AtomicFile.WriteText(ignore, string.Concat(ignored.Select(pattern => pattern + "\n")));
        }

        if (!File.Exists(path))
        {
            JsonFile.Write(path, description);
        }
    }
}
