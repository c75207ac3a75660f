using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Gyrus.Tests.Functional;

/// <summary>A scan of eight wedges, of which 1, 3 and 5 form one network and 2, 4 and 6 another, with motion, drift and breathing.</summary>
internal static class RestingMouse
{
    public const int Regions = 8;

    public static Breather Animal { get; } = new() { Volumes = 105 };

    public static Grid Grid { get; } = Phantom.Centred(36, 32, Breather.Slices, new Vector3D(0.141, 0.141, 0.4));

    public static Volume<int> Labels { get; } = Phantom.Of(Grid, point => Depth(point) > 0.15 ? Wedge(point) : 0);

    public static Series<float> Scan { get; } = Simulate();

    public static bool Linked(int row, int column) => row < 6 && column < 6 && row % 2 == column % 2;

    /// <summary>The shift along the first axis in millimetres: a slow slide, and one jerk.</summary>
    public static double Slide(int volume) => 0.08 * Math.Sin(volume / 3.0) + (volume > 60 ? 0.15 : 0);

    private static double Depth(Vector3D point) => 1 - double.Hypot(point.X / 2, point.Y / 1.6);

    private static int Wedge(Vector3D point) => 1 + (int)((Math.Atan2(point.Y, point.X) / Math.Tau + 1) * Regions) % Regions;

    private static Series<float> Simulate()
    {
        var random = new Random(2);
        Func<double, double> chest = Animal.Chest();

        // Each source has frequencies of its own, so the sources do not correlate by chance.
        double[] phases = [.. Enumerable.Range(0, 16).Select(_ => Math.Tau * random.NextDouble())];
        double Source(int source, double time) =>
            Enumerable.Range(0, 4).Sum(k => Math.Sin(Math.Tau * (9 + source + 4 * k) * time / 149.1 + phases[4 * source + k]));
        Volume<float> Frame(int t)
        {
            double[] times = [.. Enumerable.Range(0, Breather.Slices).Select(z => Animal.TimeOf(t, z))];
            double[][] gain = Array.ConvertAll(times, time => Enumerable.Range(0, Regions).Select(region =>
                1 + 0.005 * Source(region < 6 ? region % 2 : region - 4, time) + 0.1 * chest(time) + 0.06 * t / Animal.Volumes).ToArray());
            return new Volume<float>(Grid, [.. Enumerable.Range(0, Grid.Count).Select(i =>
            {
                int z = Grid.Position(i).Z;
                Vector3D point = Grid.World(i) - new Vector3D(Slide(t), 0.03 * chest(times[z]), 0);
                double anatomy = 1000 * (1 + 0.2 * Math.Sin(5 * point.X) * Math.Cos(4 * point.Y)) / (1 + Math.Exp(-20 * Depth(point)));
                return (float)(anatomy * gain[z][Wedge(point) - 1] + Normal.Sample(random, 0, 20));
            })]);
        }

        return new Series<float>(Enumerable.Range(0, Animal.Volumes).Select(Frame)) { FrameSeconds = Breather.Repetition };
    }
}
