using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Gyrus.Reports.Viewer;

/// <summary>
/// Answers GET requests on loopback. The address holds a random key, which keeps out the machine's other users. HttpListener is not
/// used because it cannot pick a free port, and matches one host name, where a forwarded port arrives under several.
/// </summary>
internal sealed class ViewerServer : IDisposable
{
    private const int LongestHead = 32 << 10, KeyLength = 32;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private readonly string key = RandomNumberGenerator.GetHexString(KeyLength, lowercase: true);
    private readonly TcpListener listener;
    private readonly ViewerSite site;

    /// <param name="folder">What to serve.</param>
    /// <param name="port">The port, or 0 for any free one.</param>
    public ViewerServer(ServedFolder folder, int port = 0)
    {
        (site, listener) = (new ViewerSite(folder), new TcpListener(IPAddress.Loopback, port));
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new InputException("--port", $"port {port} cannot be opened ({error.Message}); choose another, or leave the option out.");
        }
    }

    public Uri Address => new($"http://{listener.LocalEndpoint}/{key}/");

    /// <summary>Serves until cancelled.</summary>
    public async Task Serve(CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                TcpClient client = await listener.AcceptTcpClientAsync(cancellation);
                _ = Task.Run(() => Converse(client, cancellation), CancellationToken.None);
            }
        }
        catch (OperationCanceledException)
        {
            listener.Stop();
        }
    }

    public void Dispose() => listener.Dispose();

    /// <summary>The lines before the first empty one; none if they are too long or never end.</summary>
    private static async Task<string[]> ReadHead(NetworkStream stream, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(Patience);
        byte[] head = new byte[LongestHead];
        for (int length = 0, read; length < head.Length && (read = await stream.ReadAsync(head.AsMemory(length), waiting.Token)) > 0;)
        {
            length += read;
            if (head.AsSpan(0, length).IndexOf("\r\n\r\n"u8) is >= 0 and var end)
            {
                return Encoding.UTF8.GetString(head, 0, end).Split("\r\n");
            }
        }

        return [];
    }

    /// <summary>A web page elsewhere can point its own name at loopback; its requests then carry that name.</summary>
    private static bool IsForLoopback(string[] head) =>
        head.Where(line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase)).ToArray() is [var host]
        && Uri.TryCreate($"http://{host["Host:".Length..].Trim()}/", UriKind.Absolute, out Uri? named)
        && named is { Host: "127.0.0.1" or "localhost" or "[::1]", UserInfo: "", PathAndQuery: "/" };

    private async Task Converse(TcpClient client, CancellationToken cancellation)
    {
        try
        {
            NetworkStream stream = client.GetStream();
            Reply reply = Answer(await ReadHead(stream, cancellation));
            await using Stream body = reply.Body;
            await stream.WriteAsync(reply.Head(), cancellation);
            await body.CopyToAsync(stream, cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException or OperationCanceledException)
        {
            // Browsers open connections that they never use, and drop those of pages that are closed.
        }
        finally
        {
            client.Dispose();
        }
    }

    internal Reply Answer(string[] head)
    {
        if (head is not [var first, ..] || first.Split(' ') is not [var method, var target, _])
        {
            return Reply.Refusal(HttpStatusCode.BadRequest, "This is not an HTTP request.");
        }

        string start = $"/{key}/";
        bool hasKey = target.Length >= start.Length
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(target[..start.Length]), Encoding.UTF8.GetBytes(start));
        return !hasKey || !IsForLoopback(head) ? Reply.Refusal(HttpStatusCode.Forbidden, "Open the whole address that 'gyrus view' printed.")
            : method != "GET" ? Reply.Refusal(HttpStatusCode.MethodNotAllowed, "The viewer only reads.")
            : site.Answer(target[start.Length..]);
    }
}
