using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Reports.Rodent;

/// <summary>Pictures of a mouse's scans.</summary>
internal static class SessionFigures
{
    private const int Slices = 4, TileSize = 340;

    public static Picture Outlines(Volume<float> image, Volume<byte> brain, Volume<int> labels, IEnumerable<Label> names, Volume<byte>? lesion) =>
        new SliceFigure(image)
        {
            Region = brain,
            SlicesPerPlane = Slices,
            TileSize = TileSize,
            Overlays = [new LabelOverlay(labels, names) { Outlined = true }, .. lesion is null ? [] : new[] { Border(lesion) }],
        }.Render(PictureFormat.Jpeg);

    /// <summary>Slices through a lesion, with as much around it as shows where it lies.</summary>
    public static Picture Lesion(Volume<float> image, Volume<byte> lesion)
    {
        const double Surround = 1.5;
        return new SliceFigure(image) { Region = lesion.Dilate(Surround), SlicesPerPlane = Slices, Overlays = [Border(lesion)] }.Render();
    }

    public static Picture Map(Volume<float> image, Volume<byte> brain, Volume<float> map, string unit)
    {
        var values = Quantiles.Sample(map.Data);
        var overlay = new ScalarOverlay(map, values[0.02], Math.Min(values[0.98], 2 * values.Median), unit);
        return new SliceFigure(image)
        {
            Region = brain,
            Planes = [Plane.Coronal],
            SlicesPerPlane = Slices,
            TileSize = TileSize,
            Overlays = [overlay],
        }.Render(PictureFormat.Jpeg);
    }

    public static Picture Incidence(MouseAtlas atlas, Volume<float> percent)
    {
        RegionSet regions = atlas.Parental;
        Overlay[] overlays =
        [
            new ScalarOverlay(percent, 0, 100, "% of animals") { Colours = ColourMap.Heat },
            new LabelOverlay(regions.Draw(), regions.Labels.Select(label => label with { Colour = 0 })) { Outlined = true },
        ];
        return new SliceFigure(atlas.Mask.ToFloat()) { Region = atlas.Mask, Window = (0, 2), Overlays = overlays }.Render();
    }

    private static MaskOutline Border(Volume<byte> lesion) => new(lesion, Palette.Red) { Name = "lesion" };
}
