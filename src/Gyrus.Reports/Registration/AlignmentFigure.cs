using Gyrus.Imaging;
using Gyrus.Registration;

namespace Gyrus.Reports.Registration;

/// <summary>Shows how well two images are aligned: one in grey, with the edges of the other drawn over it.</summary>
internal static class AlignmentFigure
{
    private const int SlabSlices = 3, SlabTile = 420;

    /// <summary>If either image is a slab, the slices follow that slab's axes and show only what it covers.</summary>
    public static Picture Render(Volume<float> fixedImage, Volume<float> moving, RegistrationResult result, Volume<byte>? region = null)
    {
        bool followsMoving = SliceFrame.IsFlat(moving.Grid) && !SliceFrame.IsFlat(fixedImage.Grid);
        Volume<float> grey = followsMoving ? fixedImage.LinearOn(moving.Grid.Moved(result.Affine.Inverse()), float.NaN) : fixedImage;

        // A slab that has left the fixed image altogether shows nothing of it.
        grey = grey.Above(0f).CountInside() == 0 ? fixedImage : grey;
        bool isSlab = SliceFrame.IsFlat(grey.Grid);
        float air = IntensityRange.Of(fixedImage, null, "fixed").Foreground;
        Volume<float> warped = Resampler.Resample(moving, result.Forward, grey.Grid, outside: float.NaN);
        return new SliceFigure(grey)
        {
            Region = region is null ? grey.Above(air) : isSlab ? region.NearestOn(grey.Grid) : region,
            Overlays = [new EdgeOverlay(warped, Palette.Red) { Name = "edges of the moved image" }],
            SlicesPerPlane = isSlab ? SlabSlices : 4,
            TileSize = isSlab ? SlabTile : null,
        }.Render();
    }
}
