using System.Net.Sockets;
using System.Numerics;
using System.Text;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Reports;
using Gyrus.Reports.Viewer;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Viewer;

/// <summary>A small run with a file of each kind, being served. Its name would be markup if it were not kept as text.</summary>
internal sealed class ViewedRun : IDisposable
{
    public const int AllenId = 614454277, Orange = 0xff8000;
    public static readonly string Run = OperatingSystem.IsWindows() ? "a & b #1 é%20" : "<img src=x> & \"b\" #1? é%20";
    public static readonly Vector3D Nucleus = new(-8, 4, 2), Tilt = new(0.35, 0, 0);
    private readonly Scratch scratch = new();
    private readonly CancellationTokenSource stop = new();
    private readonly ViewerServer server;

    public ViewedRun()
    {
        Directory.CreateDirectory(Folder);
        Grid grid = Phantom.Centred(24, 24, 24, new(2, 2, 2), Tilt).Reoriented("LIA");
        ImageFile.Write(this["strip-t1w.nii.gz"], Phantom.Of(grid, point => point.Length < 20 ? 100f : 0));
        ImageFile.Write(this["mgdm-seg.nrrd"], Phantom.Of(grid, point => (point - Nucleus).Length < 7 ? AllenId : 0));
        LabelFile.Write(this["mgdm-seg.tsv"], [new Label(AllenId, "<b>nucleus</b>", Orange), new Label(5, "absent", 0)]);
        ImageFile.Write(this["colour-fa.nii.gz"], new Series<float>(((float[])[0, 1, 0]).Select(level => Phantom.Of(grid, _ => level))));
        ImageFile.Write(this["series.nii"], Images.Counting(grid, frames: 2));
        Vector3[] corners = [new(15, 15, 15), new(15, -15, -15), new(-15, 15, -15), new(-15, -15, 15)];
        MeshFile.Write(this["hemi-L_white.surf.gii"], new Mesh(corners, [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2]));
        VertexDataFile.Write(this["hemi-L_thickness.shape.gii"], [new VertexMap("thickness", [1, 2, 3, 4])]);
        TractogramFile.Write(this["tracts.tck"], new Tractogram(Enumerable.Range(-15, 30).Select(z =>
            Enumerable.Range(-15, 30).Select(x => new Vector3(x, 0, z)).ToArray())));
        new HtmlReport(Run).Save(this["report.html"]);
        server = new ViewerServer(new ServedFolder(Folder));
        _ = server.Serve(stop.Token);
    }

    public string Folder => scratch["run"];

    /// <summary>A folder beside the served one, whose name starts with that one's.</summary>
    public string Neighbour => Directory.CreateDirectory(scratch["run-2"]).FullName;

    public Uri Address => server.Address;

    public string this[string suffix] => Path.Combine(Folder, $"{Run}_{suffix}");

    /// <summary>Asks for an address exactly as it is written, which an HTTP client would tidy first.</summary>
    public (int Status, string Reply) Ask(string target, string? host = null, string method = "GET")
    {
        using var client = new TcpClient(Address.Host, Address.Port);
        string path = target.StartsWith('/') ? target : Address.AbsolutePath + target;
        client.GetStream().Write(Encoding.UTF8.GetBytes($"{method} {path} HTTP/1.1\r\nHost: {host ?? Address.Authority}\r\n\r\n"));
        using var reader = new StreamReader(client.GetStream());
        string reply = reader.ReadToEnd();
        return (int.Parse(reply.Split(' ')[1], null), reply);
    }

    public void Dispose()
    {
        stop.Cancel();
        server.Dispose();
        stop.Dispose();
        scratch.Dispose();
    }
}
