using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Simulation;

/// <summary>
/// A drawn brain with five bundles: an arch from left to right, and on each side a tract from bottom to top that crosses one from back to front.
/// It is given by formulas, so that it can be sampled exactly at any pose.
/// </summary>
internal static class BundlePhantom
{
    /// <summary>Diffusivities in mm²/s.</summary>
    private const double Axial = 1.7e-3, Radial = 0.3e-3, Isotropic = 0.85e-3;

    /// <summary>In millimetres.</summary>
    private const double BundleRadius = 5.5, EndRadius = 8, ArchRadius = 35, ArchHeight = 36;

    private static readonly Vector3D Radii = new(46, 56, 42);

    private static readonly (string Name, Vector3D Centre)[] Ends =
    [
        ("left arch", new(-30, 12, 18)), ("right arch", new(30, 12, 18)),
        ("left bottom", new(-20, -12, -28)), ("left top", new(-20, -12, 28)), ("right bottom", new(20, -12, -28)), ("right top", new(20, -12, 28)),
        ("left back", new(-12, -38, -10)), ("left front", new(-12, 38, -10)), ("right back", new(12, -38, -10)), ("right front", new(12, 38, -10)),
    ];

    public static IEnumerable<Label> RegionNames => Ends.Select((end, index) => Label.WithDefaultColour(index + 1, end.Name));

    /// <summary>From 1 at the centre to 0 at the surface.</summary>
    public static double Depth(Vector3D point) => 1 - new Vector3D(point.X / Radii.X, point.Y / Radii.Y, point.Z / Radii.Z).Length;

    /// <summary>Regions 1 and 2 are the ends of the first bundle, 3 and 4 of the second, and so on; 0 is none.</summary>
    public static int RegionAt(Vector3D point) => Array.FindIndex(Ends, end => (point - end.Centre).Length < EndRadius) + 1;

    /// <summary>The signal, of about 1000 at b=0. Where bundles cross, theirs are averaged.</summary>
    public static double Signal(Vector3D point, Vector3D gradient, double b)
    {
        (double weight, double sum) = (0, 0);
        double side = Math.Abs(point.X), sign = Math.Sign(point.X), bow = point.Y / 38;
        var radial = new Vector3D(point.X, 0, point.Z - ArchHeight);
        Add(double.Hypot(radial.Length - ArchRadius, point.Y - 12), point.Z - 21, new Vector3D(-radial.Z, 0, radial.X));
        Add(double.Hypot(side - 20, point.Y + 12), Math.Abs(point.Z) - 31, new Vector3D(0, 0, 1));
        Add(double.Hypot(side - 21 + 9 * bow * bow, point.Z + 10), Math.Abs(point.Y) - 41, new Vector3D(-sign * 18 * bow / 38, 1, 0));

        // Registration needs detail, which in a real brain the folds give.
        double folds = Math.Sin(point.X / 3.1 + point.Z / 5) * Math.Cos(point.Y / 2.9 - point.Z / 7) + 0.7 * Math.Sin(point.Z / 3.3 + point.Y / 6);
        double attenuation = (sum + Math.Max(1 - weight, 0) * Math.Exp(-b * Isotropic)) / Math.Max(weight, 1);
        return 1000 * (1 + 0.2 * folds) * Step(-30 * Depth(point)) * attenuation;

        void Add(double fromAxis, double pastEnd, Vector3D fibre)
        {
            double share = Step(1.5 * Math.Max(fromAxis - BundleRadius, pastEnd)), cosine = fibre.Normalised().Dot(gradient);
            (weight, sum) = (weight + share, sum + share * Math.Exp(-b * (Radial + (Axial - Radial) * cosine * cosine)));
        }
    }

    /// <summary>Falls smoothly from 1 to 0 as its argument passes 0.</summary>
    private static double Step(double value) => 1 / (1 + Math.Exp(value));
}
