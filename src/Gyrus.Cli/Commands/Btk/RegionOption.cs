using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>A box of voxel indices, which early versions of BTK took in place of a mask.</summary>
internal sealed class RegionOption : IOptionSet
{
    private readonly Option<int?>[] bounds =
    [
        .. "xyz".SelectMany(axis => new[]
        {
            Declare.OptionalNumber($"--{axis}1", $"First {axis} index of a box around the brain in the sequence.", 0, short.MaxValue),
            Declare.OptionalNumber($"--{axis}2", $"Last {axis} index of that box.", 0, short.MaxValue),
        }),
    ];

    public IEnumerable<Option> Options => bounds;

    /// <summary>What lies in both the box and the mask; null if neither was given.</summary>
    public Volume<byte>? Within(Invocation run, Grid grid, Volume<byte>? mask)
    {
        if (bounds.All(bound => run.Get(bound) is null or 0))
        {
            return mask;
        }

        int Start(int axis) => run.Get(bounds[2 * axis]) ?? 0;
        int End(int axis) => run.Get(bounds[2 * axis + 1]) + 1 ?? grid.Size(axis);
        Box box = new Box(Start(0), Start(1), Start(2), End(0), End(1), End(2)).Within(grid);
        return box.IsEmpty
            ? throw new InputException("the box from --x1 to --z2 holds no voxel of the sequence.")
            : (mask?.PlacedOn(grid) ?? new Volume<byte>(grid).Below((byte)1)).Crop(box).Uncrop(box, grid);
    }
}
