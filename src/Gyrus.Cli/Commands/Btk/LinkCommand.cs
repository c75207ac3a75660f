using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class LinkCommand : GyrusCommand
{
    private readonly Argument<string> folder = new("folder") { Description = "Where to put the launchers; add it to PATH." };

    private readonly Option<string?> program =
        new("--gyrus") { Description = "The program that the launchers start; by default this one, by its full path.", HelpName = "program" };

    public LinkCommand()
        : base("link", "Make launchers under the old programs' names, so that scripts run unchanged.") => Takes(folder, program);

    public override string Example => "gyrus btk link bin";

    public override string Writes => "A shell script and a .cmd file for each program. Only launchers made by this command are replaced.";

    public override void Execute(Invocation run)
    {
        string[] names = [.. BtkCommands.Programs().Select(old => old.Name)];
        string[] start = run.Get(program) is not { } given ? ThisProgram.Words : [Path.GetFileName(given) == given ? given : Path.GetFullPath(given)];
        Launchers.Write(run.Get(folder), names, start);
        run.Output.WriteLine($"Made launchers for {names.Length} programs. Put {Path.GetFullPath(run.Get(folder))} at the start of PATH.");
    }
}
