using System.Diagnostics;
using System.Net;
using Gyrus.Formats;
using Gyrus.Reports.Viewer;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Viewer;

public sealed class ViewerServerTests : IDisposable
{
    private const string Secret = "not for the page";
    private readonly ViewedRun run = new();

    public void Dispose() => run.Dispose();

    [Fact]
    public void AReportIsServedOnLoopbackAndMayRunNoScript()
    {
        var (status, reply) = run.Ask($"files/{Uri.EscapeDataString($"{ViewedRun.Run}_report.html")}");
        Assert.Equal((200, "127.0.0.1"), (status, run.Address.Host));
        Assert.Contains(WebUtility.HtmlEncode(ViewedRun.Run), reply);
        Assert.Contains("Content-Security-Policy: default-src 'none';", reply);
    }

    [Theory]
    [InlineData("localhost:9000", 200)]
    [InlineData("[::1]:9000", 200)]
    [InlineData("example.org", 403)]
    [InlineData("localhost.example.org", 403)]
    [InlineData("example.org@localhost", 403)]
    [InlineData("", 403)]
    public void OnlyLoopbackNamesAreAnswered(string host, int status) => Assert.Equal(status, run.Ask("catalogue", host).Status);

    [Fact]
    public void NothingIsAnsweredWithoutTheKeyAndNothingIsWritten()
    {
        Assert.All(["/", "/catalogue", $"/{new string('0', 32)}/catalogue"], target => Assert.Equal(403, run.Ask(target).Status));
        Assert.Equal(405, run.Ask("files/new.txt", method: "PUT").Status);
        Assert.Equal(400, run.Ask("two words").Status);
    }

    [Fact]
    public void NoNameLeadsOutOfTheFolder()
    {
        string outside = Path.Combine(run.Neighbour, "notes.txt");
        File.WriteAllText(outside, Secret);
        File.WriteAllText(Path.Combine(run.Folder, ".hidden"), Secret);
        string[] names =
            ["../run-2/notes.txt", "%2e%2e/run-2/notes.txt", "..%2frun-2%2fnotes.txt", @"..\run-2\notes.txt", outside, ".hidden", "a%00", ""];
        Assert.All(names, name => Assert.Equal((404, 404), (run.Ask($"files/{name}").Status, run.Ask($"layer?file={name}").Status)));
    }

    [InstalledFact("ln")]
    public void LinksAreFollowedOnlyWithinTheFolder()
    {
        File.WriteAllText(Path.Combine(run.Neighbour, "table.tsv"), $"index\tname\n{ViewedRun.AllenId}\t{Secret}\n");
        (string Name, string Target)[] links =
        [
            ("inside.nrrd", run["mgdm-seg.nrrd"]), ("inside.tsv", "../run-2/table.tsv"), ("door", run.Neighbour), ("loop.tsv", "loop.tsv"),
            ("back.tsv", "door/../run-2/table.tsv"),
        ];
        Array.ForEach(links, link => File.CreateSymbolicLink(Path.Combine(run.Folder, link.Name), link.Target));
        string catalogue = run.Ask("catalogue").Reply;
        Assert.All(["inside.tsv", "door/table.tsv", "loop.tsv", "back.tsv"], name =>
        {
            Assert.Equal(404, run.Ask($"files/{name}").Status);
            Assert.DoesNotContain(name, catalogue);
        });
        var (status, reply) = run.Ask("layer?file=inside.nrrd");
        Assert.Equal(200, status);
        Assert.DoesNotContain(Secret, reply);
    }

    [Fact]
    public void AHeaderCannotBringInVoxelsFromOutside()
    {
        File.WriteAllText(Path.Combine(run.Neighbour, "voxels.raw"), Secret);
        File.WriteAllText(
            Path.Combine(run.Folder, "head.nhdr"),
            "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 4 2 2\nencoding: raw\ndata file: ../run-2/voxels.raw\n");
        Assert.Equal(422, run.Ask("layer?file=head.nhdr").Status);
    }

    [Fact]
    public void ADamagedFileIsNamedWithItsFault()
    {
        File.WriteAllBytes(Path.Combine(run.Folder, "cut.nii"), File.ReadAllBytes(run["series.nii"])[..1000]);
        var (status, reply) = run.Ask("layer?file=cut.nii");
        Assert.Equal(422, status);
        Assert.Matches("cut.nii.*cut short", reply);
    }

    [Fact]
    public void AGivenImageLiesBeneathTheResults()
    {
        string scan = Path.Combine(run.Neighbour, "scan.mgz");
        ImageFile.Convert(run["strip-t1w.nii.gz"], scan);
        var folder = new ServedFolder(run.Folder, scan);
        Assert.Equal(scan, folder.Find(Catalogue.Of(folder).Scenes[0].Layers[0].File));
    }

    [ViewerFact]
    public async Task TheCommandPrintsAnAddressThatServesThePage()
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "Gyrus.Cli.dll"), "view", run.Folder, "--quiet"];
        using Process viewer = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        try
        {
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            Assert.Contains("niivue.js", await client.GetStringAsync(await viewer.StandardOutput.ReadLineAsync()));
        }
        finally
        {
            viewer.Kill();
        }
    }

    [Fact]
    public void TheCommandSaysWhyItCannotStart()
    {
        Assert.Contains("not a folder", CommandLine.Refuses("view", run["report.html"]));
        Assert.Contains(
            ViewerSite.IsBuiltIn ? $"port {run.Address.Port} cannot be opened" : "the viewer is missing",
            CommandLine.Refuses("view", run.Folder, "--port", run.Address.Port));
    }
}
