using System.Text.Json;
using Gyrus.Formats.Bids;

namespace Gyrus.Formats.Tables;

/// <summary>The BIDS JSON file that describes how an image was acquired. A key that is absent, null or n/a gives null.</summary>
internal sealed class Sidecar(string path, JsonElement root)
{
    public string Path => path;

    /// <summary>The files that supply the keys which this one lacks, nearest first, in groups of equal rank.</summary>
    private IEnumerable<string[]> Inherited { get; init; } = [];

    private JsonElement Root => root;

    public static Sidecar Read(string path) => JsonFile.Read(path) is { ValueKind: JsonValueKind.Object } root
        ? new Sidecar(path, root)
        : throw new InputException(path, "a sidecar must be a JSON object, such as {\"RepetitionTime\": 2}.");

    /// <summary>
    /// The sidecar with the image's name, over those that it inherits in a BIDS data set, or what a DICOM or Bruker folder says itself;
    /// null if there is none.
    /// </summary>
    public static Sidecar? Beside(string imagePath)
    {
        if (Directory.Exists(imagePath) && ImageFile.ReadHeader(imagePath).Acquisition is { } own)
        {
            return new Sidecar(imagePath, JsonElement.Parse(own.ToJsonString()));
        }

        IEnumerable<string[]> inherited = BidsFile.At(imagePath)?.SidecarPaths() ?? [];
        return ImageFormats.Companion(imagePath, ".json") is { } path ? new Sidecar(path, Read(path).Root) { Inherited = inherited }
            : inherited.FirstOrDefault() is [var nearest, ..] ? new Sidecar(nearest, JsonElement.Parse("{}")) { Inherited = inherited }
            : null;
    }

    public double? Number(string key) => Numbers(key) switch
    {
        null => null,
        [var value] => value,
        var values => throw new InputException(path, $"{key} holds {values.Length} values, but one is needed."),
    };

    /// <summary>A list of numbers; a lone number is a list of one.</summary>
    public double[]? Numbers(string key) => Find(key) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => ToNumber(key, item))],
        { } value => [ToNumber(key, value)],
    };

    public string? Text(string key) => Find(key)?.ToString().Trim();

    /// <summary>A list of texts; null if the value is no list.</summary>
    public string[]? Texts(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray().Select(item => item.ToString())] : null;

    private JsonElement? Find(string key) =>
        (Own(key) ?? Inherit(key)) is { ValueKind: not JsonValueKind.Null } value && value.ToString() != "n/a" ? value : null;

    /// <summary>A null that is spelled out overrides what would be inherited.</summary>
    private JsonElement? Own(string key) =>
        root.TryGetProperty(key, out JsonElement value) ? InputFile.Guard(path, () => root.Member(key)) ?? value : null;

    private JsonElement? Inherit(string key)
    {
        foreach (string[] rank in Inherited)
        {
            JsonElement[] values = [.. rank.Select(file => Read(file).Own(key)).OfType<JsonElement>()];
            if (values.Length > 0)
            {
                return values.All(value => value.ToString() == values[0].ToString())
                    ? values[0]
                    : throw new InputException(string.Join(", ", rank), $"these apply equally to an image, and differ in {key}; keep one.");
            }
        }

        return null;
    }

    private double ToNumber(string key, JsonElement value) => InputFile.Guard(path, () => NumberText.Typed(value.ToString(), key));
}
