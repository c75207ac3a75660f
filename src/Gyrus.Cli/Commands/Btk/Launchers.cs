using System.Text;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>Scripts that pass their arguments on to 'gyrus btk NAME'.</summary>
internal static class Launchers
{
    /// <summary>How a launcher is known. Later versions must keep it.</summary>
    private const string Mark = "Made by 'gyrus btk link'";

    private const string Notice = $"{Mark} (version 1), which replaces this file when it is run again.";

    /// <summary>Writes nothing if any name is taken by a file that is not a launcher.</summary>
    /// <param name="folder">Is made if it does not exist.</param>
    /// <param name="names">The old programs.</param>
    /// <param name="start">The words that start gyrus on this system.</param>
    public static void Write(string folder, IReadOnlyList<string> names, string[] start)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"'{folder}'", "the launchers need a folder.");
        }

        if (names.SelectMany(name => new[] { name, name + ".cmd" }).Select(name => Path.Combine(folder, name)).FirstOrDefault(IsForeign) is { } taken)
        {
            throw new InputException(taken, "this is not a launcher made by Gyrus, so nothing was written; remove it or choose another folder.");
        }

        foreach (string name in names)
        {
            string script = Path.Combine(folder, name);
            AtomicFile.WriteText(script, Shell(start, name));

            // The path of a Unix program means nothing to Windows.
            AtomicFile.WriteText(script + ".cmd", Batch(OperatingSystem.IsWindows() ? start : ["gyrus"], name));
            if (!OperatingSystem.IsWindows())
            {
                // Whoever the umask lets read it may run it.
                var mode = (int)File.GetUnixFileMode(script);
                File.SetUnixFileMode(script, (UnixFileMode)(mode | ((mode >> 2) & 0b001_001_001)));
            }
        }
    }

    public static string Shell(string[] start, string name) =>
        $"#!/bin/sh\n# {Notice}\nexec {string.Join(' ', start.Select(word => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"))}"
        + $" btk {name} \"$@\"\n";

    /// <summary>Within quotes only % and ! are special to cmd, and no Windows path holds a quote. Code page 65001 is UTF-8.</summary>
    public static string Batch(string[] start, string name) =>
        $"@echo off\r\nrem {Notice}\r\nsetlocal DisableDelayedExpansion\r\n{(start.All(word => Ascii.IsValid(word)) ? "" : "chcp 65001 >nul\r\n")}"
        + $"{string.Join(' ', start.Select(word => $"\"{word.Replace("%", "%%", StringComparison.Ordinal)}\""))} btk {name} %*\r\n"
        + "exit /b %errorlevel%\r\n";

    private static bool IsForeign(string path) => new FileInfo(path).LinkTarget is not null || Directory.Exists(path) || (File.Exists(path)
        && (InputFile.Length(path) == 0
            || !Encoding.UTF8.GetString(InputFile.Guard(path, () => InputFile.Start(path, unzip: false))).Contains(Mark, StringComparison.Ordinal)));
}
