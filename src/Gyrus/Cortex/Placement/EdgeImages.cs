using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Cortex.Placement;

/// <summary>The scan as each surface sees it: what the surface must enclose is made bright, and what it must leave out dark.</summary>
internal static class EdgeImages
{
    /// <summary>The range of the tissue scale that is kept, so that bone and fat do not draw an edge towards themselves.</summary>
    private const float Darkest = -0.4f, Brightest = 2.2f;

    /// <summary>The brightest that another part of the brain may look to the pial surface: just dark enough to stop it.</summary>
    private const float Barred = 0.4f;

    /// <summary>What is brighter than this, and further than that in a human's millimetres from the white matter, is an artery or fat.</summary>
    private const float VesselBrightness = 1.6f, WhiteReach = 1.5f;

    public static Volume<float> ForWhite(HemisphereImage image, SolidWhiteMatter solid)
    {
        byte[] filled = solid.Filled.NearestOn(image.Grid).Data;
        var seen = Volume<float>.Uninitialised(image.Grid);
        Parallelism.ForRanges(seen.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float value = float.ClampNative(image.Scale.Data[i], Darkest, Brightest);
                seen.Data[i] = filled[i] != 0 || image.IsDimInside(i) ? TissueScale.White
                    : image.Zones.Data[i] is Zone.White or Zone.Grey ? value
                    : float.MinNative(value, TissueScale.Grey);
            }
        });
        return seen;
    }

    public static Volume<float> ForPial(HemisphereImage image, SolidWhiteMatter solid)
    {
        Volume<byte> nearWhite = solid.LevelSet.Below(0).Dilate(WhiteReach * image.Unit).NearestOn(image.Grid);
        Volume<byte> vessels = image.Scale.Above(VesselBrightness).Without(nearWhite).And(image.Zones.Below(Zone.Deep));
        byte[] barred = vessels.Dilate(1.01 * Math.Max(image.Unit, image.Grid.Spacing.X)).Without(nearWhite).Data;
        var seen = Volume<float>.Uninitialised(image.Grid);
        Parallelism.ForRanges(seen.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float value = float.ClampNative(image.Scale.Data[i], Darkest, Brightest);
                bool isOpen = barred[i] == 0 && image.Zones.Data[i] is Zone.Grey or Zone.White or Zone.Deep or Zone.Doubtful;
                value = isOpen ? value : float.MinNative(value, Barred);
                seen.Data[i] = image.Dura is null || value < 0 ? value : value * (1 - image.Dura.Data[i]);
            }
        });
        return seen;
    }
}
