using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using SkiaSharp;

namespace Gyrus.Reports;

/// <summary>Shaded orthographic views of a mesh, side by side.</summary>
internal sealed class MeshFigure(Mesh mesh)
{
    private const int Oversampling = 2, Margin = 16, PlainColour = 0xd9cfc4;
    private const float Ambient = 0.25f;
    private static readonly Vector3 Light = Vector3.Normalize(new Vector3(-0.25f, -0.35f, 1));

    public IReadOnlyList<MeshView> Views { get; init; } = [MeshView.Left, MeshView.Right];

    /// <summary>A value for each vertex, shown in colour; missing ones stay plain.</summary>
    public float[]? Values { get; init; }

    /// <summary>The ends of the colour bar; by default the 2nd and 98th percentiles.</summary>
    public (double Low, double High)? Range { get; init; }

    public string Unit { get; init; } = "";

    public ColourMap Colours { get; init; } = ColourMap.Viridis;

    /// <summary>The pixels along the mesh's longest side.</summary>
    public int TileSize { get; init; } = 560;

    public Picture Render(PictureFormat format = PictureFormat.Png)
    {
        (Vector3 low, Vector3 high) = mesh.Vertices.Length > 0 ? mesh.Bounds() : default;
        float scale = TileSize / Math.Max((float)((Vector3D)(high - low)).Largest, 1e-9f);
        int Pixels(Vector3 direction) => (int)(scale * Math.Abs(Vector3.Dot(direction, high - low))) + 2 * Margin;
        int[] widths = [.. Views.Select(view => Pixels(Axes(view).Right))];
        int height = Views.Max(view => Pixels(Axes(view).Up));
        (double Low, double High) range = Range ?? RobustRange();
        int[]? colours = Values?.Select(value => float.IsFinite(value) ? Colours.At(value, range.Low, range.High) : PlainColour).ToArray();
        Vector3[] normals = mesh.Normals();
        uint[][] tiles = Parallelism.Map(Views.Count, i => Shade(Views[i], (low + high) / 2, scale, new(widths[i], height), normals, colours));
        return Picture.Paint(widths.Sum(), height + Legend.Height, format, canvas =>
        {
            for (int i = 0; i < tiles.Length; i++)
            {
                canvas.Blend(tiles[i], widths[i] * Oversampling, SKRect.Create(widths[..i].Sum(), 0, widths[i], height));
                canvas.Write(Views[i].ToString().ToLowerInvariant(), widths[..i].Sum() + 8, 18);
            }

            var legend = new Legend(canvas, height);
            legend.ScaleBar(1 / scale);
            if (Values is not null)
            {
                legend.ColourBar(Colours, range.Low, range.High, Unit);
            }
        });
    }

    private static (Vector3 Right, Vector3 Up) Axes(MeshView view) => view switch
    {
        MeshView.Left => (-Vector3.UnitY, Vector3.UnitZ),
        MeshView.Right => (Vector3.UnitY, Vector3.UnitZ),
        MeshView.Top => (Vector3.UnitX, Vector3.UnitY),
        MeshView.Bottom => (-Vector3.UnitX, Vector3.UnitY),
        MeshView.Front => (-Vector3.UnitX, Vector3.UnitZ),
        _ => (Vector3.UnitX, Vector3.UnitZ),
    };

    private (double, double) RobustRange() => Quantiles.Sample(Values) is { Count: > 0 } values ? (values[0.02], values[0.98]) : (0, 1);

    private uint[] Shade(MeshView view, Vector3 centre, float scale, SKSizeI size, Vector3[] normals, int[]? colours)
    {
        (Vector3 right, Vector3 up) = Axes(view);
        Vector3 toward = Vector3.Cross(right, up), middle = new Vector3(size.Width, size.Height, 0) / 2;
        Vector3 Turn(Vector3 v) => new(Vector3.Dot(v, right), -Vector3.Dot(v, up), Vector3.Dot(v, toward));
        var lit = new Vector3[normals.Length];
        for (int i = 0; i < lit.Length; i++)
        {
            int colour = colours?[i] ?? PlainColour;
            float brightness = Ambient + (1 - Ambient) * Math.Abs(Vector3.Dot(Turn(normals[i]), Light));
            lit[i] = new Vector3(colour >> 16 & 255, colour >> 8 & 255, colour & 255) * (brightness / 255);
        }

        var raster = new Rasteriser(size.Width * Oversampling, size.Height * Oversampling);
        raster.Fill(mesh.Triangles, Array.ConvertAll(mesh.Vertices, vertex => (Turn(vertex - centre) * scale + middle) * Oversampling), lit);
        return raster.Pixels;
    }
}
