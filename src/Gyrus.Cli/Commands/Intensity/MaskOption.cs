using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Intensity;

/// <summary>An optional --mask, which is read onto the grid of the image that it belongs to.</summary>
internal sealed class MaskOption(string description) : IOptionSet
{
    private readonly Option<InputPath?> file = Declare.OptionalInput("--mask", description, "-m");

    public IEnumerable<Option> Options => [file];

    public Volume<byte>? Read(Invocation run, Grid grid) => run.Get(file) is { } path ? ImageFile.ReadMask(path).PlacedOn(grid) : null;
}
