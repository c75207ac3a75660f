using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>BTK had to be told an image's dimension; Gyrus reads it from the header.</summary>
internal sealed class DimensionOption : IOptionSet
{
    private readonly Option<int> dimension =
        Declare.Number("--dimension", "The image's dimension; all of its volumes are taken in either case.", 3, 3, 4).Also("-d", "--dim");

    public IEnumerable<Option> Options => [dimension];

    public void Check(Invocation run, ImageHeader header) => run.Warn(
        run.Get(dimension) == 3 && header.Volumes > 1 ? [$"-d is 3, but the image has {header.Volumes} volumes; all of them are taken."] : []);
}
