using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>The turn that landmarks give. Its grid depends on no voxel's value, so an image and its mask still share one afterwards.</summary>
internal static class LandmarkTurn
{
    public const string Description = "Points l, r, p and a from Slicer.";

    public static (Affine ToStandard, Grid Grid) Read(string path, Grid source)
    {
        Affine map = InputFile.Guard(path, () => StandardOrientation.FromLandmarks(LandmarkFile.Read(path)));
        return (map, StandardOrientation.UprightGrid(new Volume<byte>(source).Below((byte)1).ToFloat(), map));
    }
}
