using System.Text.RegularExpressions;
using Gyrus.Imaging;
using SkiaSharp;
using static System.FormattableString;

namespace Gyrus.Reports;

/// <summary>The strongest entries of a symmetric matrix, structural or functional, as curves between regions on a circle.</summary>
internal static partial class CircleGraph
{
    public const int DefaultEdges = 100;
    private const int Size = 1000, CaptionHeight = 30, MostNodes = 130, LongestName = 30, Positive = 0xb01f28, Negative = 0x1f4fb0;
    private const float NodeRadius = 6, NameGap = 12, Margin = 12, WidestLine = 4;

    /// <summary>Regions whose names tell their side face each other. Of many regions, only those with a curve are shown.</summary>
    public static Picture Render(double[,] matrix, IReadOnlyList<Label> regions, string unit, int mostEdges = DefaultEdges)
    {
        List<Edge> edges = Strongest(matrix, mostEdges);
        int[] nodes = regions.Count <= MostNodes
            ? [.. Enumerable.Range(0, regions.Count)]
            : [.. edges.SelectMany(edge => (int[])[edge.From, edge.To]).Distinct().Order()];
        Dictionary<int, float> angles = Angles(nodes, regions);
        return Picture.Paint(Size, Size + CaptionHeight, PictureFormat.Png, canvas =>
        {
            using var font = new SKFont(Drawing.Typeface, nodes.Length > MostNodes / 2 ? 12 : 14);
            using var ink = new SKPaint { IsAntialias = true };
            canvas.Clear(SKColors.White);
            canvas.DrawText(Caption(edges, unit), Size / 2, Size + CaptionHeight / 2, SKTextAlign.Center, font, ink);
            canvas.Translate(Size / 2, Size / 2);
            float longest = nodes.Select(node => font.MeasureText(Short(regions[node].Name))).DefaultIfEmpty().Max();
            float radius = Size / 2 - Margin - NameGap - longest;
            foreach (Edge edge in Enumerable.Reverse(edges))
            {
                DrawEdge(canvas, Point(angles[edge.From], radius), Point(angles[edge.To], radius), radius, edge.Value > 0, Strength(edge, edges));
            }

            Array.ForEach(nodes, node => DrawNode(canvas, regions[node], angles[node], radius, font));
        });
    }

    /// <summary>Entries by falling magnitude, for as long as their regions fit on the circle.</summary>
    private static List<Edge> Strongest(double[,] matrix, int most)
    {
        int size = matrix.GetLength(0);
        HashSet<int> used = [];
        return
        [
            .. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i).Select(j => new Edge(j, i, matrix[j, i])))
                .Where(edge => double.IsFinite(edge.Value) && edge.Value != 0).OrderByDescending(edge => Math.Abs(edge.Value)).Take(most)
                .TakeWhile(edge =>
                {
                    used.UnionWith([edge.From, edge.To]);
                    return used.Count <= MostNodes;
                }),
        ];
    }

    /// <summary>From 0 to 1 on a logarithmic scale, as counts span powers of ten; but near-equal values are not drawn far apart.</summary>
    private static float Strength(Edge edge, List<Edge> edges)
    {
        const double LeastSpan = 4;
        double highest = Math.Abs(edges[0].Value), span = Math.Max(highest / Math.Abs(edges[^1].Value), LeastSpan);
        return (float)(1 + Math.Log(Math.Abs(edge.Value) / highest, span));
    }

    /// <summary>Degrees clockwise from the top.</summary>
    private static Dictionary<int, float> Angles(int[] nodes, IReadOnlyList<Label> regions)
    {
        int[] left = Array.FindAll(nodes, node => LeftSide().IsMatch(regions[node].Name));
        int[] order = [.. nodes.Except(left), .. Enumerable.Reverse(left)];
        return order.Select((node, place) => (node, 360 * (place + 0.5f) / order.Length)).ToDictionary();
    }

    private static SKPoint Point(float degrees, float radius) => new(radius * float.SinPi(degrees / 180), -radius * float.CosPi(degrees / 180));

    /// <summary>The further apart its ends, the nearer to the centre a curve runs.</summary>
    private static void DrawEdge(SKCanvas canvas, SKPoint from, SKPoint to, float radius, bool positive, float strength)
    {
        float pull = 0.42f * (1 - SKPoint.Distance(from, to) / (2 * radius));
        using var path = new SKPath();
        path.MoveTo(from);
        path.QuadTo(new SKPoint(pull * (from.X + to.X), pull * (from.Y + to.Y)), to);
        using var paint = new SKPaint { IsAntialias = true, Style = SKPaintStyle.Stroke, StrokeWidth = 0.5f + (WidestLine - 0.5f) * strength };
        paint.Color = Palette.Pixel(positive ? Positive : Negative, 0.2 + 0.7 * strength * strength);
        canvas.DrawPath(path, paint);
    }

    private static void DrawNode(SKCanvas canvas, Label region, float degrees, float radius, SKFont font)
    {
        using var paint = new SKPaint { IsAntialias = true, Color = Palette.Pixel(region.Colour) };
        canvas.DrawCircle(Point(degrees, radius), NodeRadius, paint);
        paint.Color = SKColors.Black;
        bool right = degrees <= 180;
        canvas.Save();
        canvas.RotateDegrees(right ? degrees - 90 : degrees + 90);
        (float start, SKTextAlign align) = right ? (radius + NameGap, SKTextAlign.Left) : (-radius - NameGap, SKTextAlign.Right);
        canvas.DrawText(Short(region.Name), start, font.Size / 3, align, font, paint);
        canvas.Restore();
    }

    /// <summary>Shortens in the middle, as the side or the layer stands at either end.</summary>
    public static string Short(string name) => name.Length <= LongestName ? name : $"{name[..(LongestName - 12)]}...{name[^9..]}";

    private static string Caption(List<Edge> edges, string unit) => edges.Count == 0
        ? "No connections."
        : Invariant($"The {edges.Count} strongest connections; {unit} from {Math.Abs(edges[^1].Value):0.###} to {Math.Abs(edges[0].Value):0.###}")
            + (edges.Exists(edge => edge.Value < 0) ? " in magnitude. Red is positive and blue negative." : ".");

    [GeneratedRegex(@"(^|[ _(-])(left|lh|l)([ _)-]|$)", RegexOptions.IgnoreCase)]
    private static partial Regex LeftSide();

    private readonly record struct Edge(int From, int To, double Value);
}
