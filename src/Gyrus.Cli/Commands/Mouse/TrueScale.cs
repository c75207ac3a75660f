using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Rodent;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>Reads images of a mouse whose headers may claim ten or a hundred times the true voxel size.</summary>
internal static class TrueScale
{
    public static Volume<T> Read<T>(Invocation run, string path, Func<string, Volume<T>> read)
        where T : unmanaged
    {
        Volume<T> volume = read(path);
        double factor = TenfoldHeaders.FactorFor(volume.Grid);
        run.Warn(factor == 1 ? [] : [$"{path}: {volume.Grid} is too large for a mouse, so its lengths are multiplied by {factor:G3}."]);
        return volume.Scaled(factor);
    }
}
