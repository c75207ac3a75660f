using System.Text.Json;
using System.Text.Json.Nodes;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines;

/// <summary>Reads a JSON file that its owner may have added to, so that it can be changed without losing that.</summary>
internal static class EditableJson
{
    /// <summary>Null if the file is absent, or is no object with distinct keys.</summary>
    public static JsonObject? TryRead(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonNode.Parse(JsonFile.Read(path).GetRawText(), documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                : null;
        }
        catch (Exception error) when (error is InputException or JsonException)
        {
            return null;
        }
    }
}
