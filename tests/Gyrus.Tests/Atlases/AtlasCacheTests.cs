using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Atlases;

public sealed class AtlasCacheTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly LoopbackServer server = new();
    private readonly AtlasCache cache;
    private readonly AtlasPackage package;

    public AtlasCacheTests()
    {
        PinnedFile Pin(string name, string content)
        {
            server.Answers[name] = LoopbackServer.Success(content);
            return new PinnedFile(
                name, server.AddressOf(name), content.Length, Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(content))));
        }

        (cache, package) = (new AtlasCache(scratch["cache"]), new AtlasPackage("toy", 3, "A toy.", "Free.", [Pin("a", "first"), Pin("b", "other")]));
    }

    public void Dispose()
    {
        server.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void DownloadsOnceIntoAVersionedFolder()
    {
        string folder = cache.Install(package);
        cache.Install(package);

        Assert.Equal(Path.Combine(scratch["cache"], "v1", "toy-3"), folder);
        Assert.Equal("other", File.ReadAllText(Path.Combine(cache.Locate(package), "b")));
        Assert.Contains("\"formatVersion\": 1", File.ReadAllText(Path.Combine(folder, "manifest.json")));
        Assert.Equal(["a", "b"], server.Requests);
    }

    [Theory]
    [InlineData("wrong", 5, "SHA-256")]
    [InlineData("other and more", 14, "SHA-256")]
    [InlineData("oth", 5, "download failed")]
    [InlineData(null, 0, "404")]
    public void ABadDownloadLeavesNothingBehindAndIsResumed(string? body, int length, string cause)
    {
        server.Answers["b"] = body is null ? "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n" : LoopbackServer.Success(body, length);

        Assert.Contains(cause, Assert.Throws<InputException>(() => cache.Install(package)).Message);
        Assert.Equal(["a"], Directory.GetFiles(cache.Folder, "*", SearchOption.AllDirectories).Select(Path.GetFileName));
        Assert.False(cache.IsInstalled(package));

        server.Answers["b"] = LoopbackServer.Success("other");
        cache.Install(package);
        Assert.Equal(["a", "b", "b"], server.Requests);
    }

    [Fact]
    public void ASilentServerIsGivenUpOn()
    {
        server.Answers.Clear();

        Assert.Contains(
            "stopped answering", Assert.Throws<InputException>(() => AtlasDownload.Fetch(package.Files[0], _ => { }, TimeSpan.Zero)).Message);
        Assert.ThrowsAny<OperationCanceledException>(() => cache.Install(package, cancellation: new CancellationToken(canceled: true)));
    }

    [Fact]
    public void LocalFilesAreFoundByHashAndMendDamage()
    {
        Directory.CreateDirectory(scratch["usb/deep"]);
        File.WriteAllText(scratch["usb/a"], "decoy");
        File.WriteAllText(scratch["usb/deep/renamed"], "first");
        Assert.Contains(server.AddressOf("b").AbsoluteUri, Assert.Throws<InputException>(() => cache.Install(package, scratch["usb"])).Message);

        File.WriteAllText(scratch["usb/.hidden"], "other");
        File.WriteAllText(Path.Combine(cache.Install(package, scratch["usb"]), "a"), "worse");
        Assert.Contains("damaged (a)", Assert.Throws<InputException>(() => cache.Locate(package)).Message);

        cache.Install(package, scratch["usb"]);
        Assert.True(cache.IsInstalled(package));
        Assert.Empty(server.Requests);
    }

    [Fact]
    public void AnUnknownOrAbsentAtlasIsRefused()
    {
        Assert.Contains("choose from fetal", CommandLine.Refuses("atlas", "install", "unicorn", "--from", scratch.Folder));
        Assert.Contains("CC0", CommandLine.Succeeds("atlas", "list"));
        Assert.Contains("gyrus atlas install fetal", Assert.Throws<InputException>(() => FetalTemplate.ReadInstalled(cache)).Message);
    }

    [SharedDataFact]
    public void TheFetalAtlasInstallsOffline()
    {
        string[] words = [.. ThisProgram.Words, "atlas", "install", "fetal", "--from", SharedData.At("fetal")];
        var start = new ProcessStartInfo(words[0], words[1..]) { Environment = { [AtlasCache.FolderVariable] = cache.Folder } };
        List<string> printed = [];

        Assert.Equal(0, ChildProcess.Run(start, printed.Add, printed.Add, default));

        Assert.Contains("CC0", string.Concat(printed));
        Assert.False(AtlasCache.Default.IsInstalled(AtlasCatalogue.Fetal));
        Assert.All(FetalTemplate.ReadInstalled(cache), template => Assert.Equal(template.LabelNames.Count, template.Labels!.Data.Max()));
    }
}
