using System.Net;
using System.Text.Json;
using System.Web;
using Gyrus.Formats;

namespace Gyrus.Reports.Viewer;

/// <summary>What the viewer's addresses lead to: the page, the catalogue, decoded layers, and the folder's files as they are.</summary>
internal sealed class ViewerSite(ServedFolder folder)
{
    private const string FilesAt = "files/", PlainText = "text/plain; charset=utf-8", Binary = "application/octet-stream";

    private const string PagePolicy =
        "default-src 'self'; img-src 'self' data: blob:; connect-src 'self' data:; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Layers are decoded one at a time, so that memory follows the largest and not their sum.</summary>
    private readonly Lock decoding = new();

    /// <summary>False in a build that could not get NiiVue from npm.</summary>
    public static bool IsBuiltIn => Assets.Has("Viewer/niivue.js");

    /// <param name="target">The address after the key, still escaped.</param>
    public Reply Answer(string target)
    {
        string[] parts = target.Split('?', 2);
        var query = HttpUtility.ParseQueryString(parts.ElementAtOrDefault(1) ?? "");
        try
        {
            return Uri.UnescapeDataString(parts[0]) switch
            {
                "" => Page("index.html"),
                "catalogue" => Json(Catalogue.Of(folder)),
                "layer" => Layer(query["file"] ?? "", int.TryParse(query["frame"], out int frame) ? frame : 0),
                var path when path.StartsWith(FilesAt, StringComparison.Ordinal) => File(path[FilesAt.Length..]),
                var path => Page(path),
            } ?? Reply.Refusal(HttpStatusCode.NotFound, "There is no such file in the folder.");
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            return Reply.Refusal(HttpStatusCode.UnprocessableContent, fault.Message);
        }
        catch (Exception fault)
        {
            return Reply.Refusal(HttpStatusCode.InternalServerError, $"Internal error; please report it with the following.\n{fault}");
        }
    }

    private static Reply Json(Catalogue catalogue) =>
        new("application/json", new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(catalogue, JsonSerializerOptions.Web)));

    private static Reply? Page(string name) =>
        Assets.Has($"Viewer/{name}") ? new Reply(MediaType(name), Assets.Open($"Viewer/{name}")) { Policy = PagePolicy } : null;

    private static string MediaType(string name) => Path.GetExtension(name).ToLowerInvariant() switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".png" => "image/png",
        ".jpg" or ".jpeg" => "image/jpeg",
        ".tsv" or ".csv" or ".json" or ".txt" or ".log" => PlainText,
        _ => Binary,
    };

    private Reply? File(string name) => folder.Find(name) is { } path ? new Reply(MediaType(name), InputFile.OpenPlain(path)) : null;

    private Reply? Layer(string name, int frame)
    {
        if (folder.Find(name) is not { } path)
        {
            return null;
        }

        lock (decoding)
        {
            LayerPacket? packet = Catalogue.KindOf(name, path) switch
            {
                FileKind.Volume => VolumeLayer.Read(path, frame, companion => folder.Allows(name, companion)),
                FileKind.Surface or FileKind.Map => MeshLayers.Surface(path, frame),
                FileKind.Tracts => MeshLayers.Tracts(path),
                _ => null,
            };
            return packet is null ? null : new Reply(Binary, packet.ToStream());
        }
    }
}
