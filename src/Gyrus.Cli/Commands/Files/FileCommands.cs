using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Files;

internal static class FileCommands
{
    public static Command[] All() =>
    [
        new ConvertCommand(),
        Declare.Group(
            "image",
            "Crop, extract, relabel, reorient, resample and measure images.",
            new CropCommand(),
            new ExtractCommand(),
            new RelabelCommand(),
            new ReorientCommand(),
            new ResampleCommand(),
            new StatsCommand()),
        Declare.Group("bruker", "Read Bruker ParaVision studies.", new BrukerListCommand(), new BrukerConvertCommand()),
    ];
}
