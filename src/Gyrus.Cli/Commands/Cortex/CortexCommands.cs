using System.CommandLine;
using Gyrus.Cli.Commands.Demos;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Cortex;

internal static class CortexCommands
{
    public static Command[] All() =>
    [
        new DemoCommand { Subcommands = { new FetalDemoCommand(), new MouseDemoCommand(), new DiffusionDemoCommand() } },
        Declare.Group(
            "cortex",
            "From a head scan to cortical surfaces and layers, at once or step by step.",
            new CortexRunCommand(),
            new StripCommand(),
            new SegmentCommand(),
            new RegionCommand(),
            new TopologyCommand(),
            new CruiseCommand()),
    ];
}
