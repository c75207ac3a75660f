using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>A program of the Baby Brain Toolkit, with its own flags. As the original did, it replaces the files that it is told to write.</summary>
internal abstract class BtkProgram(string name, string description) : GyrusCommand(name, description)
{
    private readonly List<(Option Option, string Reason)> ignored = [];

    public sealed override bool WorksInPlace => true;

    public static Option<string> Output(string description, params string[] aliases) =>
        new("--output", ["-o", .. aliases]) { Description = description, HelpName = "file", Required = true };

    public static Option<string?> OptionalOutput(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "file" };

    public static Option<string> DefaultOutput(string name, string description, string path, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "file", DefaultValueFactory = _ => path };

    /// <summary>The run record is named after the first file claimed.</summary>
    public static string Claim(Invocation run, string path) => FileOutput.Claim(run, path, overwrite: true);

    public static string ClaimImage(Invocation run, string path)
    {
        foreach (string part in ImageFormats.FilesWritten(path).Prepend(path))
        {
            Claim(run, part);
        }

        return path;
    }

    public sealed override void Execute(Invocation run)
    {
        run.Warn(ignored.Where(flag => run.WasGiven(flag.Option)).Select(flag => $"{flag.Option.Name} has no effect: {flag.Reason}."));
        Translate(run);
    }

    protected abstract void Translate(Invocation run);

    /// <summary>Accepts flags that mean nothing to Gyrus's method, and warns of each that is given. A flag's spellings are joined by |.</summary>
    protected void Ignores<T>(string reason, params string[] flags)
    {
        foreach (string[] spellings in flags.Select(flag => flag.Split('|')))
        {
            var option = new Option<T>(spellings[0], spellings[1..]) { Description = $"No effect: {reason}." };
            option.HelpName = typeof(T) == typeof(bool) ? null : "value";
            ignored.Add((option, reason));
            Takes(option);
        }
    }
}
