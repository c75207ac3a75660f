using Gyrus.Cli.Commands.Btk;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

public sealed class LauncherTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [InstalledFact("/bin")]
    public void PathsAndArgumentsStayText()
    {
        string program = scratch["it's \"a\" $(touch x) `b`\n%c"];
        File.WriteAllText(program, "#!/bin/sh\nprintf '[%s]' \"$@\"; exit 7\n");
        scratch.Shell("chmod +x it*");
        CommandLine.Succeeds("btk", "link", scratch["bin"], "--gyrus", program);

        Assert.Equal((7, "[btk][btkNLMDenoising][-i][a b'$c][]"), scratch.Shell("btkNLMDenoising -i \"a b'\\$c\" ''"));
        Assert.False(File.Exists(scratch["x"]));
    }

    [Fact]
    public void ABatchFileQuotesItsPath()
    {
        string[] lines = Launchers.Batch([@"C:\Zoë & co\100%\gyrus.exe"], "btkTractography").Split("\r\n");

        Assert.Equal(["chcp 65001 >nul", @"""C:\Zoë & co\100%%\gyrus.exe"" btk btkTractography %*", "exit /b %errorlevel%"], lines[3..6]);
    }

    [Theory]
    [InlineData("btkTractography", "\u007fELF")]
    [InlineData("btkCropImageUsingMask.cmd", "")]
    public void AForeignFileStopsAllWriting(string name, string content)
    {
        File.WriteAllText(scratch[name], content);

        Assert.Contains(name, CommandLine.Refuses("btk", "link", scratch.Folder));
        Assert.Equal(content, File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void LaunchersOfVersionOneAreReplaced()
    {
        File.WriteAllText(
            scratch["btkTractography"], "#!/bin/sh\n# Made by 'gyrus btk link' (version 1)\nexec '/old/gyrus' btk btkTractography \"$@\"\n");
        CommandLine.Succeeds("btk", "link", scratch.Folder);
        CommandLine.Succeeds("btk", "link", scratch.Folder, "--gyrus", "gyrus");

        Assert.Contains("exec 'gyrus' btk btkTractography", File.ReadAllText(scratch["btkTractography"]));
        Assert.Equal(2 * 15, Directory.GetFiles(scratch.Folder).Length);
    }
}
