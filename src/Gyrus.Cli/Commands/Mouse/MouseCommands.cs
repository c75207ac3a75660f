using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Mouse;

internal static class MouseCommands
{
    public static Command[] All() =>
    [
        Declare.Group(
            "mouse",
            "From scans of a mouse to Allen-atlas labels, tables and connectivity.",
            new MouseRunCommand(),
            new MouseStripCommand(),
            new MouseAtlasCommand(),
            new TableCommand(),
            Declare.Group("lesion", "Draw, measure and pool lesions.", new LesionGrowCommand(), new LesionVolumeCommand(), new IncidenceCommand())),
    ];
}
