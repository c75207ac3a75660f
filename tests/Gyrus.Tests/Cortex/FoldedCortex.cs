using System.Numerics;
using Gyrus.Cortex;
using Gyrus.Cortex.Placement;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using MathNet.Numerics;

namespace Gyrus.Tests.Cortex;

/// <summary>
/// A ball with folds that run around its axis, under a cortex that thickens from 1.8 mm at one pole to 3.2 mm at the other. Its columns
/// are the white surface's normals, so a column's section grows as (1 + k₁h)(1 + k₂h), and equivolume depth is that integrated.
/// </summary>
internal static class FoldedCortex
{
    private const double Radius = 19, FoldDepth = 2.4, Folds = 6;
    private const int Samples = 1200;
    private static readonly Column[] Columns = [.. Enumerable.Range(0, Samples).Select(i => ColumnAt(Math.PI * (i + 0.5) / Samples))];

    /// <summary>The height above the white surface, and the thickness and equivolume depth there.</summary>
    public static (double Height, double Thickness, double Depth) At(Vector3D point)
    {
        var place = new Vector2((float)double.Hypot(point.X, point.Y), (float)point.Z);
        int nearest = (int)(MathF.Atan2(place.X, place.Y) / MathF.PI * (Samples - 1));
        foreach (int stride in (int[])[16, 1])
        {
            int centre = nearest;
            for (int i = Math.Max(centre - 12 * stride, 0); i < Math.Min(centre + 12 * stride, Samples); i += stride)
            {
                nearest = Vector2.DistanceSquared(Columns[i].Foot, place) < Vector2.DistanceSquared(Columns[nearest].Foot, place) ? i : nearest;
            }
        }

        Column column = Columns[nearest];
        double height = Vector2.Dot(place - column.Foot, column.Normal);
        return (height, column.Thickness, column.VolumeTo(height) / column.VolumeTo(column.Thickness));
    }

    /// <summary>The phantom as a scanner sees it, with labels from its brightness alone.</summary>
    /// <param name="voxel">In mm. The blur is 0.6 of it.</param>
    /// <param name="noise">As a share of the step from grey to white matter.</param>
    /// <param name="extra">Gives another brightness to some points.</param>
    public static HemisphereImage Scan(double voxel, double noise = 0.04, Func<Vector3D, float?>? extra = null)
    {
        int size = (int)(62 / voxel);
        var random = new Random(1);
        double Inside(double distance) => SpecialFunctions.Erfc(distance / (0.6 * voxel * Math.Sqrt(2))) / 2;
        Volume<float> scale = Phantom.Of(Phantom.Centred(size, size, size, new Vector3D(voxel, voxel, voxel), new Vector3D(0.3, 0.2, 0)), point =>
        {
            (double height, double thickness, _) = At(point);
            double value = extra?.Invoke(point) ?? Inside(height) + Inside(height - thickness);
            return (float)(value + noise * Math.Sqrt(12) * (random.NextDouble() - 0.5));
        });
        byte[] zoneOf = [Zone.Doubtful, Zone.Grey, Zone.White];
        var zones = new Volume<byte>(scale.Grid, Array.ConvertAll(scale.Data, value => zoneOf[TissueScale.Classify(value)]));
        return new HemisphereImage(scale, zones, ScanQuality.Measure(scale, zones.Above(Zone.Doubtful)), 1);
    }

    public static CruiseResult Reconstruct(HemisphereImage image) => SurfacePlacement.Reconstruct(image, new CruiseOptions(), null, default);

    private static Column ColumnAt(double angle)
    {
        double r = Radius + FoldDepth * Math.Cos(Folds * angle);
        double slope = -FoldDepth * Folds * Math.Sin(Folds * angle), bend = -Folds * Folds * (r - Radius);
        var radial = new Vector2((float)Math.Sin(angle), (float)Math.Cos(angle));
        var normal = Vector2.Normalize(radial * (float)r - new Vector2(radial.Y, -radial.X) * (float)slope);
        double alongFold = normal.X / (r * radial.X), acrossFold = (r * r + 2 * slope * slope - r * bend) / Math.Pow(r * r + slope * slope, 1.5);
        return new Column(radial * (float)r, normal, acrossFold, alongFold, 2.5 + 0.7 * Math.Cos(angle));
    }

    private readonly record struct Column(Vector2 Foot, Vector2 Normal, double First, double Second, double Thickness)
    {
        public double VolumeTo(double h) => h + (First + Second) * h * h / 2 + First * Second * h * h * h / 3;
    }
}
