using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class InputGuardTests : IDisposable
{
    private readonly Scratch scratch = new();

    public InputGuardTests()
    {
        Folders.Copy(Folders.Released, scratch.Folder);
        File.Copy(scratch["brain-1.nii.gz"], scratch["stack-1_mask.nii.gz"]);
        LabelFile.Write(scratch["brain-1.tsv"], [Label.WithDefaultColour(1, "brain")]);
        ImageFile.Convert(scratch["brain-1.nii.gz"], scratch["pair.hdr"]);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("image extract @dwi.nii.gz --volumes 0-3 -o @dwi.nii", "dwi.bval")]
    [InlineData("image stats @stack-1.nii.gz --labels @brain-1.nii.gz -o @brain-1.tsv", "brain-1.tsv")]
    [InlineData("image reorient @stack-1.nii.gz --axes LPS -o @out/../stack-1.nii.gz", "stack-1.nii.gz")]
    [InlineData("image reorient @pair.hdr --axes LPS -o @pair.img", "pair.img")]
    [InlineData("denoise @stack-1.nii.gz --mask @brain-1.nii.gz -o @brain-1.nii.gz", "brain-1.nii.gz")]
    [InlineData("fetal run -i @stack-1.nii.gz -i @stack-2.nii.gz -m @stack-1_mask.nii.gz -o @", "stack-1_mask.nii.gz")]
    [InlineData("fetal run -i @stack-1.nii.gz -i @stack-2.nii.gz -o @", "stack-1_mask.nii.gz")]
    [InlineData("fetal reconstruct -i @stack-2.nii.gz -m @stack-1_mask.nii.gz -o @stack-1.nii", "stack-1_mask.nii.gz")]
    public void NoResultReplacesAnInputOrWhatDescribesIt(string line, string harmed)
    {
        string[] before = Folders.Contents(scratch.Folder);
        foreach (string flag in new[] { "--quiet", "--overwrite" })
        {
            Assert.Matches($"{harmed}: this (is an|belongs to the) input", CommandLine.Refuses(Words($"{line} {flag}")));
            Assert.Equal(before, Folders.Contents(scratch.Folder));
        }
    }

    [InstalledFact("ln")]
    public void LinksHideNoInput()
    {
        Directory.CreateSymbolicLink(scratch["out/same"], "..");
        File.CreateSymbolicLink(scratch["out/link.nii.gz"], "same/stack-1.nii.gz");
        Assert.Contains("is an input", CommandLine.Refuses(Words("convert @stack-1.nii.gz @out/same/stack-1.nii.gz --overwrite")));
        Assert.Contains("is an input", CommandLine.Refuses(Words("convert @out/link.nii.gz @stack-1.nii.gz --overwrite")));

        // Only the link is replaced here.
        CommandLine.Succeeds(Words("convert @stack-1.nii.gz @out/link.nii.gz --overwrite"));
        Assert.Null(new FileInfo(scratch["out/link.nii.gz"]).LinkTarget);
    }

    [Fact]
    public void TheLibraryConvertsNoFileOntoItself() =>
        Assert.Contains("is an input", Images.Refusal("pair.hdr", () => ImageFile.Convert(scratch["pair.img"], scratch["pair.hdr"])));

    [Fact]
    public void ATableThatIsNamedAfterItsImageCanBeMadeAgain()
    {
        const string Line = "image stats @stack-1.nii.gz --labels @brain-1.nii.gz -o @stack-1.tsv";
        CommandLine.Succeeds(Words(Line));
        var (status, _, error) = CommandLine.Run(Words(Line));
        Assert.Equal((0, ""), (status, error));
    }

    [Fact]
    public void AResultThatIsFedBackAsAMaskStaysAsItIs()
    {
        const string Line = "fetal run -i @stack-1.nii.gz -i @stack-2.nii.gz -o @new --name x --overwrite --resolution";
        CommandLine.Succeeds(Words($"{Line} 4 -m @brain-1.nii.gz"));
        string mask = FileHash.Of(scratch["new/x_mask.nii.gz"]);

        var (status, _, error) = CommandLine.Run(Words($"{Line} 3.5 -m @new/x_mask.nii.gz"));

        Assert.Equal((0, mask), (status, FileHash.Of(scratch["new/x_mask.nii.gz"])));
        Assert.Contains("x_mask.nii.gz is an input of this run", error);
        Assert.DoesNotContain("delete", error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnEditedResultThatARerunReplacesIsAnnouncedAndKept(bool hasHashes)
    {
        object[] convert = Words("convert @dwi.nii.gz @new/dwi.nii");
        string record = scratch["new/dwi.nii.run.json"];
        CommandLine.Succeeds(convert);
        File.WriteAllText(scratch["new/dwi.bval"], "edited");
        if (!hasHashes)
        {
            (RunRecord.TryRead(record)! with { Written = null }).Write(record);
            File.SetLastWriteTimeUtc(record, DateTime.UtcNow.AddHours(-1));
        }

        Assert.Matches(@"\Anote: dwi.bval was edited, and is now replaced.*\n\z", CommandLine.Run(convert).Error);
        Assert.Equal("edited", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch["new"], "*_earlier-*"))));
        Assert.Equal("", CommandLine.Run(convert).Error);
    }

    private object[] Words(string line) => [.. line.Split(' ').Select(word => word.StartsWith('@') ? scratch[word[1..]] : word)];
}
