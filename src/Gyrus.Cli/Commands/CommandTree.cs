using System.CommandLine;
using System.CommandLine.Help;
using Gyrus.Cli.Commands.Atlases;
using Gyrus.Cli.Commands.Btk;
using Gyrus.Cli.Commands.Cohorts;
using Gyrus.Cli.Commands.Cortex;
using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Commands.Fetal;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Commands.Functional;
using Gyrus.Cli.Commands.Intensity;
using Gyrus.Cli.Commands.Laminar;
using Gyrus.Cli.Commands.Mouse;
using Gyrus.Cli.Commands.Registration;
using Gyrus.Cli.Commands.Surfaces;
using Gyrus.Cli.Commands.Tools;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands;

/// <summary>Every command, in the order that help lists them.</summary>
internal static class CommandTree
{
    public const string ThreadsName = "--threads", QuietName = "--quiet";

    /// <summary>Each area with the names of its top commands, so that a run declares only the area that it uses. A test holds the names.</summary>
    public static readonly CommandArea[] Areas =
    [
        new(CortexCommands.All, "demo", "cortex"),
        new(LaminarCommands.All, "laminar"),
        new(SurfaceCommands.All, "surface"),
        new(FetalCommands.All, "fetal"),
        new(MouseCommands.All, "mouse"),
        new(DiffusionCommands.All, "dwi", "slice-motion"),
        new(FunctionalCommands.All, "fmri"),
        new(RegistrationCommands.All, "register", "apply", "compose", "template", "compare"),
        new(IntensityCommands.All, "denoise", "bias", "snr", "relax", "mp2rage", "vessels", "dura"),
        new(AtlasCommands.All, "atlas"),
        new(() => [new InfoCommand()], "info"),
        new(FileCommands.All, "convert", "image", "bruker"),
        new(() => [new BidsCommand()], "bids"),
        new(BtkCommands.All, "btk"),
        new(ToolCommands.All, "view", "completion"),
    ];

    public static Command Build() => Root([.. Areas.SelectMany(area => area.Declare())]);

    /// <summary>As much of the tree as a command line needs.</summary>
    public static Command BuildFor(string[] arguments) =>
        arguments is [string first, ..] && Array.Find(Areas, area => Array.IndexOf(area.Names, first) >= 0) is { } chosen
            ? Root(chosen.Declare())
            : Build();

    private static Command Root(Command[] commands)
    {
        Command root = Declare.Group("gyrus", "High-resolution brain MRI.", commands);
        Option threads = Declare.OptionalNumber(
            ThreadsName, "Threads to use; by default all cores, within OMP_NUM_THREADS and SLURM_CPUS_PER_TASK.", 1, 4096);
        Option quiet = Declare.Flag(QuietName, "Show no progress.");
        threads.Recursive = quiet.Recursive = true;
        Array.ForEach([threads, quiet, new HelpOption(), new VersionOption()], root.Options.Add);
        return root;
    }
}
