using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Atlases;

public sealed class MouseAtlasTests : IDisposable
{
    private static readonly MouseAtlas Atlas = MousePhantom.Atlas;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void SetsFollowTheTree()
    {
        Assert.Equal([8, 1009, 73], Atlas.Level(1).Labels.Select(label => label.Id));
        Assert.Equal(Atlas.Annotation.Data, Atlas.Level(9).Draw().Data);
        Assert.Equal(Atlas.Annotation.AnyOf(MousePhantom.Striatum).Data, Atlas.Parental.Draw().AnyOf(485).Data);
        Assert.Equal(
            Atlas.Annotation.AnyOf(MousePhantom.Barrel, MousePhantom.Visual).Data, Atlas.Select(["isocortex", "985"]).Draw().AnyOf(315).Data);
        Assert.Contains("no structure 'horn'", Assert.Throws<InputException>(() => Atlas.Select(["horn"])).Message);
    }

    [Theory]
    [InlineData(1999, 2000)]
    [InlineData(2000, 10_000)]
    [InlineData(10_000, 100_000)]
    [InlineData(614_454_277, 1_000_000_000)]
    public void SplitIdsNeverCollide(int largest, int offset)
    {
        Volume<int> rois = Phantom.Of(Phantom.Cube(8), point => point.Y > 0 ? largest : 1);

        RegionSet split = Atlas.Rois(rois).Split();

        Assert.Equal([1, largest, 1 + offset, largest + offset], split.Labels.Select(label => label.Id));
        Assert.Equal(Phantom.Of(rois.Grid, point => (point.Y > 0 ? largest : 1) + (point.X > 0 ? offset : 0)).Data, split.Draw().Data);
        Assert.Same(split, split.Split());
    }

    [Fact]
    public void AnAtlasOfOnesOwnNeedsNoTableButATrueSizeAndASoundTree()
    {
        string path = scratch["own.nii"];
        ImageFile.Write(path, Atlas.Annotation);
        Assert.Contains(MouseAtlas.Read(path).Parental.Labels, label => label.Name == "Label 672");

        File.WriteAllText(scratch["own.csv"], "id,name,parent\n672,a,5\n5,b,672\n");
        Assert.Contains("own ancestor", Assert.Throws<InputException>(() => MouseAtlas.Read(path)).Message);

        Volume<int> tenfold = Atlas.Annotation.Moved(Affine.Scaling(new Vector3D(10, 10, 10)));
        Volume<int> elsewhere = Atlas.Annotation.Moved(Affine.Translation(new Vector3D(50, 0, 0)));
        Assert.Contains("mend its header", Assert.Throws<InputException>(() => MouseAtlas.From(tenfold)).Message);
        Assert.Contains("does not meet", Assert.Throws<InputException>(() => Atlas.Rois(elsewhere)).Message);
        Assert.Contains("does not meet", Assert.Throws<InputException>(() => Atlas.WithTemplate(elsewhere.ToFloat())).Message);
    }

    [Fact]
    public void AMissingAtlasNamesTheInstallCommand()
    {
        var empty = new AtlasCache(scratch.Folder);

        Assert.Contains("'gyrus atlas install mouse'", Assert.Throws<InputException>(() => MouseAtlas.Installed(empty)).Message);
        Assert.Contains("'gyrus atlas install mouse-civm'", Assert.Throws<InputException>(() => MouseAtlas.InstalledTemplate(empty)).Message);
    }

    [SharedDataFact]
    public void ThePinsAreThoseOfThePublishedFiles()
    {
        string[][] manifest = [.. File.ReadLines(SharedData.At("MANIFEST.tsv")).Select(line => line.Split('\t'))];

        Assert.All(AtlasCatalogue.Mouse.Files.Concat(AtlasCatalogue.MouseTemplate.Files), file =>
        {
            string[] row = manifest.Single(cells => cells[4] == file.Sha256);
            Assert.EndsWith($"/{row[1]}/{row[2]}/{row[3]}", file.Address.AbsoluteUri);
            Assert.True(file.Matches(File.ReadAllBytes(SharedData.At(row[0]))));
        });
    }
}
