using System.CommandLine;

namespace Gyrus.Cli.Commands.Tools;

internal static class ToolCommands
{
    public static Command[] All() => [new ViewCommand(), new CompletionCommand()];
}
