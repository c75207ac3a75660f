using System.Diagnostics;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

/// <summary>Runs BTK's command lines on the files of a scratch folder.</summary>
internal static class OldScript
{
    private static readonly string[] PathFlags =
    [
        "-i", "-o", "--o", "-m", "-g", "-v", "-c", "-t", "-l", "-r", "-b", "-d", "--mask", "--map", "--fibers", "--roi", "--ir", "--tout", "--tref",
    ];

    /// <summary>Asserts success, and returns the warnings.</summary>
    public static string Run(this Scratch scratch, string line)
    {
        var (status, _, error) = CommandLine.Run(Words(scratch, line));
        Assert.True(status == 0, error);
        return error;
    }

    public static string Refuses(this Scratch scratch, string line) => CommandLine.Refuses(Words(scratch, line));

    /// <summary>Runs a line in the shell, in the folder, with the launchers of its bin folder first on PATH.</summary>
    public static (int Status, string Text) Shell(this Scratch scratch, string line)
    {
        var start =
            new ProcessStartInfo("/bin/sh", ["-c", $"exec 2>&1; {line}"]) { WorkingDirectory = scratch.Folder, RedirectStandardOutput = true };
        start.Environment["PATH"] = $"{scratch["bin"]}:{start.Environment["PATH"]}";
        using Process process = Process.Start(start)!;
        string text = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, text);
    }

    /// <summary>Tests share one working directory, so file names are made absolute.</summary>
    private static object[] Words(Scratch scratch, string line)
    {
        string[] words = line.Split(' ');
        bool IsPath(int i) => i > 0 && PathFlags.Contains(words[i - 1]) && char.IsLetter(words[i][0]);
        return ["btk", .. words.Select((word, i) => IsPath(i) ? scratch[word] : word), "--quiet"];
    }
}
