using Gyrus.Imaging;

namespace Gyrus.Tests.Support;

/// <summary>A few extreme voxels of both signs, spread through the middle of an image.</summary>
internal static class Specks
{
    public const int Count = 6;

    private static readonly float[] Values = [1e6f, 32767, -1e5f, 1e9f, 3e30f, 65535];

    public static int[] In(Grid grid) => [.. Enumerable.Range(0, Count).Select(
        i => grid.Index(grid.SizeX * (5 + i) / 16, grid.SizeY * (6 + i * 3 % 5) / 16, grid.SizeZ * (10 - i) / 16))];

    public static Volume<float> WithSpecks(this Volume<float> image)
    {
        Volume<float> spoilt = image.Clone();
        foreach ((int voxel, float value) in In(image.Grid).Zip(Values))
        {
            spoilt.Data[voxel] = value;
        }

        return spoilt;
    }
}
