using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Reports;
using Gyrus.Tests.Support;
using SkiaSharp;

namespace Gyrus.Tests.Reports;

public class FigureTests
{
    private static readonly Vector3D LeftFront = new(-8, 6, 0);
    private static readonly Volume<float> Head = Phantom.Of(Phantom.Cube(32), point => (float)Math.Max(0, 15 - point.Length));

    private static readonly Mesh Octahedron = new(
        [new(-3, 6, 0), new(-13, 6, 0), new(-8, 11, 0), new(-8, 1, 0), new(-8, 6, 5), new(-8, 6, -5)],
        [0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5]);

    [Fact]
    public void EveryOverlayLandsAtItsWorldPosition()
    {
        Grid oblique = Phantom.Centred(40, 30, 36, new Vector3D(0.8, 1.2, 1), new Vector3D(0.5, 2, 1));
        Volume<float> ball = Phantom.Of(oblique, point => (float)((point - LeftFront).Length - 4));
        Volume<byte> mask = ball.Below(0f);
        Overlay[] overlays =
        [
            new Contour(ball, Palette.Red), new MaskOutline(mask, Palette.Red), new MeshSection(Octahedron, Palette.Red),
            new LabelOverlay(mask.As<byte, int>(), [new Label(1, "ball", Palette.Red)]) { Outlined = true },
            new ColourOverlay(new Series<float>([mask.ToFloat(), new(oblique), new(oblique)])),
        ];
        foreach (Overlay overlay in overlays)
        {
            Picture picture =
                new SliceFigure(Head) { Planes = [Plane.Axial], SlicesPerPlane = 1, TileSize = 346, Overlays = [overlay] }.Render();
            (double x, double y, _) = Where(picture, colour => colour.Red > colour.Green + 100);

            // Ten pixels a millimetre, with the left on the left and the front at the top. Masks are good to half a voxel.
            Assert.InRange(x, 172.5 - 80 - 5, 172.5 - 80 + 5);
            Assert.InRange(y, 172.5 - 60 - 5, 172.5 - 60 + 5);
        }
    }

    [Theory]
    [InlineData("LIA")]
    [InlineData("PSR")]
    public void AxisOrderDoesNotChangeThePicture(string codes)
    {
        Volume<float> image = Phantom.Of(Phantom.Centred(20, 26, 12, new Vector3D(1, 1, 2)), point => (float)(point - LeftFront).Length);
        using var first = SKBitmap.Decode(new SliceFigure(image).Render().Bytes);
        using var second = SKBitmap.Decode(new SliceFigure(image.NearestOn(image.Grid.Reoriented(codes))).Render().Bytes);
        Assert.Equal(first.Info.Size, second.Info.Size);
        Assert.True(first.Pixels.Zip(second.Pixels).Average(pair => Math.Abs(pair.First.Red - pair.Second.Red)) < 0.2);
    }

    [Fact]
    public void AnObliqueMicroscopicSliceFillsItsPicture()
    {
        Grid grid = Phantom.Centred(50, 50, 1, new Vector3D(0.02, 0.02, 0.02), new Vector3D(0.4, 0.2, 0));
        Picture picture = new SliceFigure(Phantom.Of(grid, _ => 7f)).Render(PictureFormat.Jpeg);
        Assert.True(Where(picture, colour => colour.Red > 200).Count > 400_000);
    }

    [Fact]
    public void MissingImagesAndEmptyRegionsStillGiveAPictureWithText()
    {
        Picture picture = new SliceFigure(Phantom.Of(Head.Grid, _ => float.NaN)) { Region = new Volume<byte>(Head.Grid) }.Render();
        Assert.InRange(Where(picture, colour => colour.Red > 128).Count, 400, 4000);
    }

    [Fact]
    public void AMeshShowsItsNearSide()
    {
        int Reddish(MeshView view) => Where(
            new MeshFigure(Octahedron) { Values = [0, 1, 0, 0, 0, 0], Range = (0, 1), Colours = ColourMap.Reds, Views = [view] }.Render(),
            colour => colour.Red > colour.Blue + 50).Count;

        // Only the leftmost vertex is red; the legend is the same in both views.
        Assert.InRange(Reddish(MeshView.Left) - Reddish(MeshView.Right), 10_000, int.MaxValue);
    }

    [Fact]
    public void PlotsDrawDataAndLabelsDespiteMissingValues()
    {
        Picture[] plots =
        [
            Plots.Histogram([1, 2, 2, 3, float.NaN], "Thickness (mm)"),
            Plots.Lines([new("a", [0, 1, 2], [1, double.NaN, 3], [0.1, 0.1, 0.3]), new("b", [0, 2], [2, 1]), new("none", [], [])], "Depth", "T1"),
            Plots.Matrix(new double[,] { { 1, 2, 3 }, { 4, double.NaN, 6 } }, "r", ["a", "b"], ["x", "y", "z"]),
        ];
        Assert.All(plots, plot => Assert.True(Where(plot, colour => colour.Blue > colour.Red + 30).Count > 300));
        int Ink(string label) => Where(Plots.Histogram([], label, ""), colour => colour.Red < 100).Count;
        Assert.True(Ink("A long label under the axis") > Ink("A") + 100);
    }

    private static (double X, double Y, int Count) Where(Picture picture, Func<SKColor, bool> isChosen)
    {
        using var bitmap = SKBitmap.Decode(picture.Bytes);
        (SKColor[] pixels, int width) = (bitmap.Pixels, bitmap.Width);
        int[] chosen = [.. Enumerable.Range(0, pixels.Length).Where(i => isChosen(pixels[i]))];
        return (chosen.DefaultIfEmpty().Average(i => i % width), chosen.DefaultIfEmpty().Average(i => i / width), chosen.Length);
    }
}
