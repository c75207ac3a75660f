using Gyrus.Formats;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Hosting;

public sealed class CommandHostTests : IDisposable
{
    private readonly Scratch scratch = new();

    public CommandHostTests() => ImageFile.Write(scratch["in.nii"], Images.Counting(Images.Oblique));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void HelpShowsChoicesAsTheyAreTypedAndAnExample()
    {
        string help = CommandLine.Succeeds("bruker", "convert", "--help");
        Assert.Matches(@"\[default:\s+as-recorded\]", help);
        Assert.Contains("Example:\n  gyrus bruker convert", help);
        Assert.Matches(@"^\d+\.\d+\.\d+", CommandLine.Succeeds("--version"));
    }

    [Theory]
    [InlineData("frobnicate", "'frobnicate'")]
    [InlineData("image", "gyrus image --help")]
    [InlineData("convert IN", "gyrus convert --help")]
    [InlineData("convert absent.nii out.nii", "absent.nii: there is no such file")]
    [InlineData("convert IN out.xyz", "does not tell an image format")]
    [InlineData("convert IN out.nrrd --encoding zip", "takes one of gzip|raw")]
    [InlineData("info IN --threads 0", "from 1 to 4096")]
    [InlineData("image reorient IN -o out.nii --scale 0,1", "with a point")]
    [InlineData("image stats IN --labels IN -o ", "needs a file's name")]
    [InlineData("info ", "no such file")]
    public void UsersMistakesEndInOneMessageAndExitTwo(string line, string message)
    {
        string error = CommandLine.Refuses([.. line.Split(' ').Select(word => word == "IN" ? scratch["in.nii"] : word)]);
        Assert.Contains(message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void AResultIsReplacedOnlyByTheSameWorkOrOnRequest()
    {
        string[] arguments = ["image", "reorient", scratch["in.nii"], "-o", scratch["out.nii"]];
        CommandLine.Succeeds(arguments);
        CommandLine.Succeeds([.. arguments, "--threads", 1, "--quiet"]);
        byte[] first = File.ReadAllBytes(scratch["out.nii"]);
        Assert.Contains("--overwrite", CommandLine.Refuses([.. arguments, "--axes", "LPS"]));
        ImageFile.Write(scratch["in.nii"], Images.Counting(Phantom.Cube(2)));
        Assert.Contains("--overwrite", CommandLine.Refuses(arguments));
        Assert.Equal(first, File.ReadAllBytes(scratch["out.nii"]));
        CommandLine.Succeeds([.. arguments, "--overwrite"]);
        Assert.Equal(8, ImageFile.ReadGrid(scratch["out.nii"]).Count);
        Assert.Contains("--overwrite", CommandLine.Refuses("convert", scratch["in.nii"], scratch["in.nii"]));
    }

    [Fact]
    public void ARunIsRecordedWithItsWarnings()
    {
        File.WriteAllText(scratch["plain.nrrd"], "NRRD0001\ntype: int\ndimension: 1\nsizes: 1\nencoding: ascii\n\n7");
        var (status, output, error) = CommandLine.Run("convert", scratch["plain.nrrd"], scratch["out.hdr"], "--quiet");
        Assert.Equal((0, ""), (status, output));
        RunRecord record = RunRecord.TryRead(scratch["out.hdr.run.json"])!;
        Assert.Equal(("gyrus convert", true, "gzip"), (record.Command, record.Complete, record.Parameters["encoding"]));
        Assert.Equal(["out.hdr", "out.img"], record.Outputs);
        Assert.Matches("^[0-9a-f]{64}$", Assert.Single(record.Inputs).Sha256);
        Assert.Equal($"warning: {Assert.Single(record.Warnings)}", error.TrimEnd());
    }

    [Fact]
    public void AFaultOfOurOwnEndsInExitOne()
    {
        var closed = new StringWriter();
        closed.Dispose();
        using var error = new StringWriter();
        Assert.Equal(1, Cli.Hosting.CommandHost.Run(["info", scratch["in.nii"]], closed, error));
        Assert.Contains("internal error", error.ToString());
    }

    [Fact]
    public void AnInterruptThatComesTooLateToStopTheWorkStillEndsInExit130()
    {
        using var interrupt = new CancellationTokenSource();
        using var error = new StringWriter();
        interrupt.Cancel();
        Assert.Equal(130, Cli.Hosting.CommandHost.RunUntil(["atlas", "list"], TextWriter.Null, error, interrupt.Token));
        Assert.Contains("too late", error.ToString());
        Assert.Equal(130, Cli.Hosting.CommandHost.RunUntil(["info", scratch["absent.nii"]], TextWriter.Null, error, interrupt.Token));
    }
}
