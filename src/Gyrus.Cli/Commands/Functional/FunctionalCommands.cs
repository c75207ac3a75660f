using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Functional;

internal static class FunctionalCommands
{
    public static Command[] All() =>
    [
        Declare.Group(
            "fmri",
            "Resting-state fMRI: cleaning, regional time series and connectivity.",
            new FmriRunCommand(),
            new MotionCommand(),
            new BreathingCommand(),
            new RegressCommand(),
            new SliceTimingCommand(),
            new SmoothCommand(),
            new TimeSeriesCommand(),
            new ConnectivityCommand(),
            new PlotCommand()),
    ];
}
