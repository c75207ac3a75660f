using System.IO.Compression;
using System.Net;
using System.Numerics;
using System.Text;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports.Viewer;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Robustness.Parsers;

namespace Gyrus.Tests.Robustness;

/// <summary>What only programs write: the state that a step hands on, and a browser's request to the viewer.</summary>
internal static class ProgramParsers
{
    private const string Key = "/KEY/";

    public static Parser[] All =>
    [
        new("step-state", "state", ReadState, WritePlainState, WriteState),
        new(
            "viewer-request",
            "request",
            Ask,
            Request("layer?file=a.nii&frame=1").With("served/a.nii", path => ImageFile.Write(path, Images.Counting(Phantom.Cube(2), 2))),
            Request("files/sub%20folder/b.tsv").With("served/sub folder/b.tsv", Text("a\n")),
            Request("catalogue")),
    ];

    private static object? ReadState(string path) => StateReader.Read<State?>(path) is { } state ? (state.Names, state.Pair) : null;

    private static void WriteState(string path)
    {
        Grid grid = Phantom.Cube(2);
        Transform chain = new AffineTransform(Affine.Identity).Then(new DisplacementField(new Volume<Vector3>(grid)));
        StateWriter.Write(path, new State(["a", "é"], new() { ["a"] = 1, ["b"] = 2 }, new double[2, 3], (7, "x"), new(grid), chain));
    }

    private static void WritePlainState(string path)
    {
        WriteState(path);
        using var zipped = new GZipStream(new MemoryStream(File.ReadAllBytes(path)), CompressionMode.Decompress);
        AtomicFile.Write(path, zipped.CopyTo);
    }

    private static Action<string> Request(string target) => Text($"GET {Key}{target} HTTP/1.1\r\nHost: localhost:80\r\nAccept: */*");

    /// <summary>The request is handed over in memory; nothing is sent.</summary>
    private static byte[] Ask(string path)
    {
        using var server = new ViewerServer(new ServedFolder(Beside(path, "served")));
        string head = Encoding.UTF8.GetString(File.ReadAllBytes(path)).Replace(Key, server.Address.AbsolutePath, StringComparison.Ordinal);
        Reply reply = server.Answer(head.Split("\r\n"));
        using var body = new StreamReader(reply.Body);
        return reply.Status switch
        {
            HttpStatusCode.OK => reply.Head(),
            HttpStatusCode.InternalServerError => throw new InvalidOperationException(body.ReadToEnd()),
            _ => throw new InputException(path, body.ReadToEnd()),
        };
    }

    private sealed record State(
        IReadOnlyList<string> Names, Dictionary<string, double> Means, double[,] Matrix, (int, string)? Pair, Volume<byte> Mask, Transform Chain);
}
