using System.Net;
using System.Text;

namespace Gyrus.Reports.Viewer;

/// <summary>The answer to a request. It owns its body.</summary>
internal sealed record Reply(string MediaType, Stream Body)
{
    public HttpStatusCode Status { get; init; } = HttpStatusCode.OK;

    /// <summary>What the browser may load and run. By default only styles and pictures, so that no file of the folder can run a script.</summary>
    public string Policy { get; init; } = "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; form-action 'none'";

    public static Reply Refusal(HttpStatusCode status, string reason) =>
        new("text/plain; charset=utf-8", new MemoryStream(Encoding.UTF8.GetBytes(reason))) { Status = status };

    public byte[] Head() => Encoding.ASCII.GetBytes(string.Join(
        "\r\n",
        $"HTTP/1.1 {(int)Status} {Status}",
        $"Content-Type: {MediaType}",
        $"Content-Length: {Body.Length}",
        $"Content-Security-Policy: {Policy}",
        "X-Content-Type-Options: nosniff",
        "Referrer-Policy: no-referrer",
        "Cache-Control: no-store",
        "Connection: close",
        "\r\n"));
}
