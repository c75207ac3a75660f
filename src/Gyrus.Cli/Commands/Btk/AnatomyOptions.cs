using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>The anatomical image that a sequence is registered to, and a mask for either.</summary>
internal sealed class AnatomyOptions(string description) : IOptionSet
{
    private readonly Option<InputPath?> mask =
        Declare.OptionalInput("--mask", "The brain in the b=0 volume, or in the anatomical image if only that shares its grid.", "-m");

    public Option<InputPath?> Reference { get; } = Declare.OptionalInput("--reference", description, "-r");

    public IEnumerable<Option> Options => [Reference, mask];

    public (Affine ToAnatomy, Grid Grid) Register(Invocation run, DiffusionScan scan, RegionOption? region = null)
    {
        Volume<float> anatomy = ImageFile.Read(run.Get(Reference)!);
        Volume<byte>? brain = run.Get(mask) is { } path ? ImageFile.ReadMask(path) : null;

        // BTK's manual says that the mask is the sequence's, and its help that it is the anatomy's.
        bool Shares(Grid grid) => brain is not null && brain.Grid.Reoriented().Matches(grid.Reoriented());
        bool isAnatomical = Shares(anatomy.Grid) && !Shares(scan.Series.Grid);
        Volume<byte>? scanMask = isAnatomical ? null : brain;
        var options = new AlignmentOptions
        {
            Mask = region is null ? scanMask : region.Within(run, scan.Series.Grid, scanMask),
            AnatomyMask = isAnatomical ? brain : null,
            Search = OrientationSearch.All,
        };
        RegistrationResult found = DiffusionAlignment.ToAnatomy(scan, anatomy, options, run.Progress, run.Cancellation).Registration;
        run.Warn(found.Warnings);
        return (found.Affine.Inverse(), anatomy.Grid);
    }
}
