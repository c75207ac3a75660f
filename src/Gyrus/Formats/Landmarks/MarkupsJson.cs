using System.Text.Json;
using System.Text.Json.Nodes;
using Gyrus.Formats.Tables;
using Gyrus.Numerics;

namespace Gyrus.Formats.Landmarks;

/// <summary>Slicer's .mrk.json: a list of markups, each with its own coordinate system and control points.</summary>
internal static class MarkupsJson
{
    /// <summary>Slicer knows the format by this text; nothing is fetched from it.</summary>
    private const string Schema =
        "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.0.json#";

    public static List<Landmark> Parse(JsonElement root)
    {
        if (root.Member("markups") is not { ValueKind: JsonValueKind.Array } markups)
        {
            throw new InputException("this is not a Slicer markups file: it has no list named markups.");
        }

        return [.. markups.EnumerateArray().SelectMany(PlacedPoints)];
    }

    public static JsonObject Format(IEnumerable<Landmark> landmarks)
    {
        JsonNode Point(Landmark landmark, int index) => new JsonObject
        {
            ["id"] = $"{index + 1}",
            ["label"] = landmark.Name,
            ["description"] = landmark.Description,
            ["position"] = new JsonArray(-landmark.Position.X, -landmark.Position.Y, landmark.Position.Z),
            ["positionStatus"] = "defined",
        };
        var markup =
            new JsonObject { ["type"] = "Fiducial", ["coordinateSystem"] = "LPS", ["controlPoints"] = new JsonArray([.. landmarks.Select(Point)]) };
        return new JsonObject { ["@schema"] = Schema, ["markups"] = new JsonArray(markup) };
    }

    private static IEnumerable<Landmark> PlacedPoints(JsonElement markup)
    {
        double scale = MillimetresPerUnit(markup);
        Affine toRas = LandmarkFile.ToRas(Text(markup, "coordinateSystem") ?? "LPS");
        IEnumerable<JsonElement> points = markup.Member("controlPoints") is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray() : [];
        return points.Where(point => !IsUnplaced(point)).Select(point =>
            new Landmark(Text(point, "label") ?? "", toRas.Apply(Position(point) * scale)) { Description = Text(point, "description") ?? "" });
    }

    private static bool IsUnplaced(JsonElement point) =>
        Text(point, "positionStatus")?.Trim().ToUpperInvariant() is "UNDEFINED" or "PREVIEW" or "MISSING";

    /// <summary>The unit is a word, or a coded term that starts with that word.</summary>
    private static double MillimetresPerUnit(JsonElement markup)
    {
        string? unit = markup.Member("coordinateUnits") is { ValueKind: JsonValueKind.Array } term
            ? term.EnumerateArray().FirstOrDefault().ToString()
            : Text(markup, "coordinateUnits");
        return unit switch
        {
            null or "mm" => 1,
            "um" => 0.001,
            _ => throw new InputException($"the coordinates are in '{NumberText.Excerpt(unit)}'; save them in mm."),
        };
    }

    private static Vector3D Position(JsonElement point) => point.Member("position") is { ValueKind: JsonValueKind.Array } list
        && list.EnumerateArray().Select(number => NumberText.Typed(number.ToString(), "a position")).ToArray() is [var x, var y, var z]
            ? new Vector3D(x, y, z)
            : throw new InputException($"the point '{NumberText.Excerpt(Text(point, "label") ?? "")}' needs a position of three numbers.");

    private static string? Text(JsonElement owner, string name) => owner.Member(name)?.ToString();
}
