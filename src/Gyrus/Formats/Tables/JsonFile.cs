using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Gyrus.Formats.Tables;

/// <summary>Reads JSON in any encoding, with the comments and trailing commas that editing by hand leaves, and Python's NaN.</summary>
internal static partial class JsonFile
{
    private const int DeepestNesting = 64;

    public static JsonElement Read(string path)
    {
        string text = TextFile.Read(path);
        try
        {
            var options =
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = DeepestNesting };
            return JsonElement.Parse(Mended(text), options);
        }
        catch (JsonException error)
        {
            throw new InputException(path, $"line {error.LineNumber + 1} is not valid JSON: {Cause(error, text)}", error);
        }
    }

    /// <summary>An object's member; null if it is absent or null, or if the owner is no object.</summary>
    /// <exception cref="InputException">The name occurs twice with different values.</exception>
    public static JsonElement? Member(this JsonElement owner, string name)
    {
        JsonElement[] values = owner.ValueKind == JsonValueKind.Object
            ? [.. owner.EnumerateObject().Where(member => member.NameEquals(name)).Select(member => member.Value)]
            : [];
        return values.Any(value => value.ToString() != values[0].ToString())
            ? throw new InputException($"\"{name}\" is given twice, with different values; keep one.")
            : values is [{ ValueKind: not JsonValueKind.Null } first, ..] ? first : null;
    }

    public static void Write(string path, JsonNode content) => AtomicFile.Write(path, stream =>
    {
        using (var writer = new Utf8JsonWriter(
            stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            content.WriteTo(writer);
        }

        stream.WriteByte((byte)'\n');
    });

    /// <summary>Turns NaN and Infinity into null, and an escape for half of a surrogate pair, which no string can hold, into U+FFFD.</summary>
    private static string Mended(string text) => !Unusual().IsMatch(text) ? text : Token().Replace(text, token => token.Value[0] switch
    {
        '"' => Escape().Replace(token.Value, escape => escape.Groups["half"].Success ? @"\ufffd" : escape.Value),
        '/' => token.Value,
        _ => "null",
    });

    private static string Cause(JsonException error, string text)
    {
        string line = text.Split('\n', (int)(error.LineNumber ?? 0) + 2).ElementAtOrDefault((int)(error.LineNumber ?? 0)) ?? "";
        return line.AsSpan().ContainsAny("“”„‘’") ? "write straight quotation marks (\") around names and text."
            : DecimalComma().IsMatch(line) ? "write decimals with a point, since a comma separates values."
            : error.Message.Split(" LineNumber:")[0];
    }

    [GeneratedRegex(@"NaN|Infinity|\\u[dD]")]
    private static partial Regex Unusual();

    [GeneratedRegex(@"""(?>[^""\\]+|\\[\s\S]?)*""?|//.*|/\*[\s\S]*?(\*/|\z)|NaN|-?Infinity", RegexOptions.ExplicitCapture)]
    private static partial Regex Token();

    [GeneratedRegex(@"\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(?<half>\\u[dD][89a-fA-F]\w\w)|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex(@":\s*-?[0-9]+,[0-9]")]
    private static partial Regex DecimalComma();
}
