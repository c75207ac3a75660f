using System.Runtime.CompilerServices;

namespace Gyrus.Imaging;

/// <summary>
/// Remembers the file that a grid was read from, so that a message can name it. The name is kept beside the grid and not in it, as it
/// must reach neither a step's key nor its stored state.
/// </summary>
internal static class GridSources
{
    private static readonly ConditionalWeakTable<Grid, string> Files = [];

    public static void CameFrom(this Grid grid, string file) => Files.AddOrUpdate(grid, file);

    public static string? Source(this Grid grid) => Files.TryGetValue(grid, out string? file) ? file : null;
}
