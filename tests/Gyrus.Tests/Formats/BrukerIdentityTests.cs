using System.Text.RegularExpressions;
using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class BrukerIdentityTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string[] Sessions =>
    [
        .. Directory.GetDirectories(scratch["bids"], "sub-*").SelectMany(Directory.GetDirectories)
            .Select(path => Path.GetRelativePath(scratch["bids"], path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    public void TwoVisitsWithOneStudyNumberKeepSessionsOfTheirOwn(int secondScan)
    {
        string first = Study("20260313_120000_M1_1_13", "M1", uid: 1), second = Study("20260410_120000_M1_2_13", "M1", uid: 2, secondScan);
        Assert.Equal("", Convert(first));
        Assert.Contains("becomes ses-13session2 of sub-M1", Convert(second, "--overwrite"));
        Assert.Equal("", Convert(first));
        Convert(second);
        Convert(scratch["raw"], "--overwrite");
        Assert.Equal(["sub-M1/ses-13", "sub-M1/ses-13session2"], Sessions);
        Assert.Equal(2, Directory.GetFiles(scratch["bids"], "*.nii.gz", SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData("M1.1", "M11")]
    [InlineData("m1", "M1")]
    [InlineData("", "")]
    [InlineData("a123456789b123456789c123456789d123456789-1", "a123456789b123456789c123456789d123456789-2")]
    public void TwoAnimalsWhoseNamesBecomeOneLabelStayTwo(string first, string second)
    {
        Study("a", first, uid: 1);
        Study("b", second, uid: 2, scan: 7);
        BrukerToBids.Write(BrukerStudy.Open(scratch["raw"]), scratch["bids"]);
        string[] together = Sessions;
        Directory.Delete(scratch["bids"], recursive: true);

        Convert(scratch["raw/a"]);
        Assert.Contains("If they are one, give --subject", Convert(scratch["raw/b"]));

        Assert.Equal(together, Sessions);
        Assert.Equal(2, Sessions.Select(session => session.Split('/')[0]).Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    [Fact]
    public void ASessionThatIsNamedTakesNoSecondStudy()
    {
        Convert(Study("a", "M1", uid: 1), "--session", "pre");
        object[] second = ["bruker", "convert", Study("b", "M1", uid: 2, scan: 7), "-o", scratch["bids"], "--session", "pre", "--overwrite"];
        Assert.Contains("ses-pre holds another study", CommandLine.Refuses(second));
        Assert.Equal("", Convert(Study("a", "M1", uid: 1, scan: 8) + "/8", "--session", "pre"));
    }

    [Fact]
    public void ASessionWithoutHashesIsKnownByItsVoxels()
    {
        Convert(Study("a", "M1", uid: 1));
        string sidecar = scratch["bids/sub-M1/ses-13/anat/sub-M1_ses-13_run-5_T2w.json"];
        File.WriteAllText(sidecar, Regex.Replace(File.ReadAllText(sidecar), @",\s+""Source\w+Hash"": ""\w+""", ""));
        Study("b", "M1", uid: 2);
        File.WriteAllBytes(scratch["raw/b/5/pdata/1/2dseq"], new byte[48]);

        Assert.Contains("becomes ses-13x", Convert(scratch["raw/b"]));
        Assert.DoesNotContain("becomes", Convert(scratch["raw/a"]));
        Assert.Equal(2, Sessions.Length);
    }

    [Fact]
    public void ScansOfTwoStudiesInOneFolderAreNoSession()
    {
        Study("a", "M1", uid: 1);
        Assert.Contains("different Bruker studies", CommandLine.Refuses("mouse", "run", Study("a", "M2", uid: 2, scan: 7), "-o", scratch["out"]));
    }

    [Fact]
    public void PhaseFramesAreNotTakenForMagnitudes()
    {
        new BrukerScan().Looped("FG_COMPLEX", 2).With("VisuCoreFrameType", "( 2 )\nMAGNITUDE_IMAGE PHASE_IMAGE").Write(scratch["raw/1"]);
        IReadOnlyList<string> paths = BrukerToBids.Write(BrukerStudy.Open(scratch["raw"]), scratch["bids"]);
        Assert.Equal(["sub-Mouse1_ses-1_run-1_T2w", "sub-Mouse1_ses-1_run-1_part-phase_T2w"], paths.Select(ImageFormats.Stem));
    }

    private string Study(string folder, string subject, int uid, int scan = 5)
    {
        new BrukerScan().With("VisuSubjectId", $"( 65 )\n<{subject}>").With("VisuStudyUid", $"( 65 )\n<2.16.{uid}>").With("VisuStudyNumber", "13")
            .Write(scratch[$"raw/{folder}/{scan}"]);
        return scratch[$"raw/{folder}"];
    }

    private string Convert(string study, params object[] options)
    {
        var (status, _, error) = CommandLine.Run(["bruker", "convert", study, "-o", scratch["bids"], "--quiet", .. options]);
        Assert.True(status == 0, error);
        return error;
    }
}
