using Gyrus.Imaging;
using Gyrus.Numerics;
using SkiaSharp;

namespace Gyrus.Reports;

/// <summary>Slices of a grey image with overlays: one row a plane, all at one scale.</summary>
internal sealed class SliceFigure(Volume<float> image)
{
    private const int SlabColumns = 3, SlabWidth = 1100, LeastWidth = 480, Gap = 4;
    private const double Headroom = 1.1;

    /// <summary>A mask, on any grid, whose box is shown and whose voxels set the grey window. By default the whole image.</summary>
    public Volume<byte>? Region { get; init; }

    /// <summary>The planes to show. A single slice or a thin slab is shown in its own plane only.</summary>
    public IReadOnlyList<Plane> Planes { get; init; } = [Plane.Axial, Plane.Coronal, Plane.Sagittal];

    public int SlicesPerPlane { get; init; } = 5;

    /// <summary>The pixels along a slice's longest side; by default 280, and more for a slab.</summary>
    public int? TileSize { get; init; }

    /// <summary>The values shown as black and as white; by default from the 0.5th percentile to a little above the 99.5th.</summary>
    public (double Low, double High)? Window { get; init; }

    public IReadOnlyList<Overlay> Overlays { get; init; } = [];

    public Picture Render(PictureFormat format = PictureFormat.Png)
    {
        Tile[][] rows = LayOut();
        Tile[] tiles = [.. rows.SelectMany(row => row)];
        (double low, double high) = Window ?? RobustWindow(tiles);
        SKBitmap[] painted = Parallelism.Map(tiles.Length, i => Paint(tiles[i], low, high));
        int cell = tiles.Max(tile => tile.Grid.SizeX) + Gap, width = Math.Max(cell * rows[0].Length, LeastWidth);
        int[] heights = [.. rows.Select(row => row.Max(tile => tile.Grid.SizeY) + Gap)];
        return Picture.Paint(width, heights.Sum() + Legend.Height, format, canvas =>
        {
            for (int i = 0; i < tiles.Length; i++)
            {
                (int row, int column) = Math.DivRem(i, rows[0].Length);
                using SKBitmap bitmap = painted[i];
                var place = SKRect.Create(column * cell + (cell - bitmap.Width) / 2, heights[..row].Sum(), bitmap.Width, heights[row]);
                canvas.DrawBitmap(bitmap, place.Left, place.Top + (heights[row] - bitmap.Height) / 2);
                MarkSides(canvas, tiles[i].Plane, place);
            }

            var legend = new Legend(canvas, heights.Sum());
            legend.ScaleBar(tiles[0].Grid.Spacing.X);
            Overlays.ToList().ForEach(overlay => overlay.Explain(legend));
        });
    }

    private static void MarkSides(SKCanvas canvas, Plane plane, SKRect place)
    {
        canvas.Write(plane == Plane.Sagittal ? "A" : "L", place.Left + 6, place.Top + 18);
        canvas.Write(plane == Plane.Sagittal ? "P" : "R", place.Right - 6, place.Top + 18, SKTextAlign.Right);
    }

    private Tile[][] LayOut()
    {
        Grid shown = Region is not null && Box.Around(Region) is { IsEmpty: false } box ? Region.Grid.Crop(box) : image.Grid;
        var frame = new SliceFrame(image.Grid, shown);
        IReadOnlyList<Plane> planes = frame.Slab is { } slab ? [slab.Plane] : Planes;
        int count = Math.Min(SlicesPerPlane, frame.Slab is { Slices: var slices } ? Math.Min(slices, SlabColumns) : int.MaxValue);
        double pixelSize = planes.Max(frame.LongestSide) / (TileSize ?? (frame.Slab is null ? 280 : SlabWidth / Math.Max(count, 1.5)));
        IEnumerable<Tile> tiles =
            from plane in planes
            from position in frame.Positions(plane, count)
            select new Tile(plane, image.LinearOn(frame.Slice(plane, position, pixelSize), float.NaN));
        return [.. tiles.Chunk(count == 1 ? planes.Count : count)];
    }

    private (double Low, double High) RobustWindow(Tile[] tiles)
    {
        float[] values = [.. tiles.SelectMany(tile => (Region is null ? tile.Grey : tile.Grey.Masked(Region.NearestOn(tile.Grid), float.NaN)).Data)];
        Quantiles inside = Quantiles.Sample(values), all = Quantiles.Sample([.. tiles.SelectMany(tile => tile.Grey.Data)]);
        double low = all[0.005], high = inside[0.995] > low ? inside[0.995] : all[1];
        return high > low ? (low, low + (high - low) * Headroom) : (Math.Min(low, 0), Math.Max(low, 1));
    }

    private SKBitmap Paint(Tile tile, double low, double high)
    {
        var bitmap = new SKBitmap(tile.Grid.SizeX, tile.Grid.SizeY);
        using var canvas = new SKCanvas(bitmap);
        canvas.Blend(Array.ConvertAll(tile.Grey.Data, value => Palette.Pixel(ColourMap.Grey.At(value, low, high))), bitmap.Width);
        foreach (Overlay overlay in Overlays)
        {
            overlay.Draw(canvas, tile.Grid);
        }

        return bitmap;
    }

    private sealed record Tile(Plane Plane, Volume<float> Grey)
    {
        public Grid Grid => Grey.Grid;
    }
}
