using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Gyrus.Tests.Support;

/// <summary>One tab of a headless Chromium, driven through the DevTools protocol.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private readonly Scratch profile = new();
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly Process process;
    private string? session;
    private int lastCall;

    private Browser()
    {
        // SwiftShader gives WebGL without a graphics card. Chromium refuses to start as root with its sandbox.
        string[] flags =
        [
            "--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run", "--disable-sync",
            "--disable-background-networking", "--disable-component-update", "--remote-debugging-port=0", $"--user-data-dir={profile.Folder}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        process = Process.Start(new ProcessStartInfo("chromium", flags) { RedirectStandardError = true })!;
    }

    /// <summary>Exceptions, errors in the console and blocked loads since the page was opened.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The addresses asked for since the page was opened, but for inline data.</summary>
    public List<string> Requests { get; } = [];

    public static async Task<Browser> Start()
    {
        const string Announcement = "DevTools listening on ";
        var browser = new Browser();
        string line = "";
        while (!line.StartsWith(Announcement, StringComparison.Ordinal))
        {
            line = await browser.process.StandardError.ReadLineAsync().WaitAsync(Patience) ?? throw new IOException($"Chromium ended: {line}");
        }

        _ = browser.process.StandardError.ReadToEndAsync();
        await browser.socket.ConnectAsync(new Uri(line[Announcement.Length..]), default);
        JsonNode tab = await browser.Call("Target.createTarget", new { url = "about:blank" });
        browser.session = (string?)(await browser.Call("Target.attachToTarget", new { targetId = tab["targetId"], flatten = true }))["sessionId"];
        foreach (string domain in (string[])["Runtime", "Log", "Network", "Page"])
        {
            await browser.Call($"{domain}.enable", new { });
        }

        return browser;
    }

    public async Task Open(Uri address, int width, int height)
    {
        await Call("Emulation.setDeviceMetricsOverride", new { width, height, deviceScaleFactor = 1, mobile = false });
        Faults.Clear();
        Requests.Clear();
        await Call("Page.navigate", new { url = address.AbsoluteUri });
        await Until($"location.href.startsWith({JsonSerializer.Serialize(address.AbsoluteUri)}) && document.readyState === 'complete'");
    }

    /// <summary>The value of a JavaScript expression, awaited if it is a promise.</summary>
    public async Task<T> Evaluate<T>(string expression)
    {
        JsonNode reply = await Call("Runtime.evaluate", new { expression, awaitPromise = true, returnByValue = true });
        Assert.True(reply["exceptionDetails"] is null, reply.ToString());
        return reply["result"]!["value"].Deserialize<T>()!;
    }

    public async Task Until(string condition)
    {
        for (var clock = Stopwatch.StartNew(); !await Evaluate<bool>($"!!({condition})"); await Task.Delay(50))
        {
            Assert.True(clock.Elapsed < Patience, $"{condition} never held. {string.Join('\n', Faults)}");
        }
    }

    /// <summary>The window as a PNG.</summary>
    public async Task<byte[]> Screenshot() => Convert.FromBase64String((string)(await Call("Page.captureScreenshot", new { }))["data"]!);

    public async ValueTask DisposeAsync()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
        profile.Dispose();
    }

    private async Task<JsonNode> Call(string method, object parameters)
    {
        using var waiting = new CancellationTokenSource(Patience);
        int id = ++lastCall;
        object call = session is null ? new { id, method, @params = parameters } : new { id, method, @params = parameters, sessionId = session };
        await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(call), WebSocketMessageType.Text, endOfMessage: true, waiting.Token);
        while (true)
        {
            await using Stream stream = WebSocketStream.CreateReadableMessageStream(socket);
            JsonNode message = (await JsonNode.ParseAsync(stream, cancellationToken: waiting.Token))!;
            if ((int?)message["id"] == id)
            {
                return message["result"] ?? throw new IOException(message.ToString());
            }

            Note((string?)message["method"], message["params"]);
        }
    }

    private void Note(string? happening, JsonNode? details)
    {
        if (happening == "Runtime.exceptionThrown" || (string?)details?["type"] == "error" || (string?)details?["entry"]?["level"] == "error")
        {
            Faults.Add(details!.ToJsonString());
        }
        else if (happening == "Network.requestWillBeSent" && (string)details!["request"]!["url"]! is var address
            && !address.StartsWith("data:", StringComparison.Ordinal))
        {
            Requests.Add(address);
        }
    }
}
