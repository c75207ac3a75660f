using System.Diagnostics;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>A file that names or needs others cannot have more read than its own data.</summary>
public sealed class ConfinementTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Opening a pipe that has no writer never returns.</summary>
    [InstalledTheory("mkfifo")]
    [InlineData("nhdr", "part01.raw")]
    [InlineData("analyze", "a.img")]
    [InlineData("gifti", "a.dat")]
    [InlineData("method", "pdata/1/2dseq")]
    [InlineData("method", "pdata/1/visu_pars")]
    [InlineData("visu-pars", "../../method")]
    [InlineData("atlas-manifest", "template.nii.gz")]
    [InlineData("bids-physio", "a_physio.json")]
    [InlineData("run-record", "a.run.json")]
    public void APipeIsNotOpenedByItsNameOrThroughALink(string parser, string name)
    {
        using var trial = new Trial(parser);
        File.WriteAllBytes(trial.Path, trial.Seeds[0]);
        string path = Parsers.Beside(trial.Path, name);
        File.Delete(path);
        using Process making = Process.Start("mkfifo", [path, scratch["pipe"]]);
        making.WaitForExit();
        Assert.Equal(0, making.ExitCode);
        Assert.False(trial.Reads());
        File.Delete(path);
        File.CreateSymbolicLink(path, scratch["pipe"]);
        Assert.False(trial.Reads());
    }

    [Theory]
    [InlineData("../other.raw")]
    [InlineData("..\\other.raw")]
    [InlineData("./../other.raw")]
    [InlineData("{0}/other.raw")]
    [InlineData("file://{0}/other.raw")]
    public void DataOutsideTheFolderIsNotRead(string pattern)
    {
        string name = pattern.Replace("{0}", scratch.Folder, StringComparison.Ordinal);
        AtomicFile.WriteText(scratch["other.raw"], "abcd");
        foreach (string files in (string[])[name, $"LIST\n{name}"])
        {
            AtomicFile.WriteBytes(scratch["in/a.nhdr"], Bombs.Nrrd($"dimension: 1\nsizes: 4\nencoding: raw\ndata file: {files}", []));
            Images.Refusal("a.nhdr", () => ImageFile.Read(scratch["in/a.nhdr"]));
        }

        AtomicFile.WriteText(scratch["in/a.gii"], Bombs.Gifti(4, External(name)));
        Assert.Contains("same folder", Images.Refusal("a.gii", () => VertexDataFile.Read(scratch["in/a.gii"])));
    }

    [Fact]
    public void AnEntityDoesNotReadAFile()
    {
        AtomicFile.WriteText(scratch["other.txt"], "1 2 3 4");
        AtomicFile.WriteText(
            scratch["a.gii"], $"<!DOCTYPE GIFTI [<!ENTITY e SYSTEM \"{scratch["other.txt"]}\">]>{Bombs.Gifti(4, "Encoding=\"ASCII\"", "&e;")}");
        Assert.Contains("undeclared entity", Images.Refusal("a.gii", () => VertexDataFile.Read(scratch["a.gii"])));
    }

    [Fact]
    public void ExternalDataIsReadOnlyOnce()
    {
        AtomicFile.WriteText(scratch["a.dat"], "abcd");
        AtomicFile.WriteText(scratch["a.gii"], Bombs.Gifti(4, External("a.dat"), arrays: 1000));
        Assert.Contains("longer than their external data", Images.Refusal("a.gii", () => VertexDataFile.Read(scratch["a.gii"])));
    }

    /// <summary>DataLad keeps every file as a link.</summary>
    [InstalledFact("ln")]
    public void ExternalDataIsReadThroughALinkToAPlainFile()
    {
        File.WriteAllBytes(scratch["b"], [.. new byte[500], 1, 2]);
        File.CreateSymbolicLink(scratch["a.dat"], "b");
        AtomicFile.WriteText(scratch["a.gii"], Bombs.Gifti(2, External("a.dat") + " ExternalFileOffset=\"500\""));
        Assert.Equal([1, 2], VertexDataFile.Read(scratch["a.gii"])[0].Values);
    }

    [Fact]
    public void AVolumeThatIsReadInStagesComesBackWhole()
    {
        Volume<float> volume = Images.Counting(Phantom.Centred(131, 101, 83, new(1, 1, 1))).Frames[0];
        ImageFile.Write(scratch["a.nii.gz"], volume);
        Assert.True(volume.Data.AsSpan().SequenceEqual(ImageFile.Read(scratch["a.nii.gz"]).Data));
        Assert.True(volume.As<float, int>().Data.AsSpan().SequenceEqual(ImageFile.ReadLabels(scratch["a.nii.gz"]).Data));
    }

    private static string External(string name) => $"Encoding=\"ExternalFileBinary\" ExternalFileName=\"{name}\"";
}
