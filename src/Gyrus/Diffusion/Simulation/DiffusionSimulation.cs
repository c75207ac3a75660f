using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.Numerics;
using MathNet.Numerics.Distributions;

namespace Gyrus.Diffusion.Simulation;

/// <summary>Scans the <see cref="BundlePhantom"/> in interleaved slices while it sways, with a few dimmed slices and Rician noise.</summary>
/// <param name="Spacing">The voxel size in millimetres.</param>
/// <param name="Seed">The seed of the motion and the noise.</param>
internal sealed record DiffusionSimulation(double Spacing, int Seed)
{
    private const int Directions = 30, UnweightedVolumes = 2, DimmedEvery = 10;
    private const double BValue = 1500, SwayMillimetresPerDegree = 0.6, DimmedShare = 0.4;

    /// <summary>Stored right to left, as scanners' converters do.</summary>
    public Grid Grid { get; } = new(
        (int)(112 / Spacing), (int)(132 / Spacing), (int)(102 / Spacing),
        Affine.Translation(new Vector3D(55, -65, -50)) * Affine.Scaling(new Vector3D(-Spacing, Spacing, Spacing)));

    /// <summary>The standard deviation of the noise, beside a signal of about 1000 at b=0.</summary>
    public double Noise { get; init; } = 10;

    public Volume<byte> Mask => new(Grid, [.. Points().Select(point => BundlePhantom.Depth(point) > 0 ? (byte)1 : (byte)0)]);

    public Volume<int> Regions => new(Grid, [.. Points().Select(BundlePhantom.RegionAt)]);

    /// <param name="swayDegrees">The standard deviation of each rotation. At 0 no slice is dimmed either.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DiffusionScan Scan(double swayDegrees, CancellationToken cancellation)
    {
        var table = new GradientTable(
            [.. Enumerable.Repeat(0.0, UnweightedVolumes), .. Enumerable.Repeat(BValue, Directions)],
            [.. new Vector3D[UnweightedVolumes], .. new Hemisphere(Directions, 0).Axes]);
        var random = new Random(Seed);
        double[] periodsInVolumes = [.. Enumerable.Range(0, 6).Select(_ => 3 + 9 * random.NextDouble())];
        Affine PoseAt(double time)
        {
            double[] sway = [.. periodsInVolumes.Select(period => Math.Sqrt(2) * swayDegrees * Math.Sin(Math.Tau * Math.Max(time - 1, 0) / period))];
            return Affine.Translation(new Vector3D(sway[3], sway[4], sway[5]) * SwayMillimetresPerDegree)
                * Affine.Rotation(new Vector3D(sway[0], sway[1], sway[2]) * double.DegreesToRadians(1));
        }

        Volume<float> Frame(int volume) => Acquire(table, volume, PoseAt, dims: swayDegrees > 0 && volume % DimmedEvery == DimmedEvery - 1);
        return new DiffusionScan(new Series<float>(Parallelism.Map(table.Count, Frame, cancellation)), table);
    }

    private IEnumerable<Vector3D> Points() => Enumerable.Range(0, Grid.Count).Select(Grid.World);

    private Volume<float> Acquire(GradientTable table, int volume, Func<double, Affine> poseAt, bool dims)
    {
        (Volume<float> frame, Random random) = (new(Grid), new(unchecked(Seed * 7919 + volume)));
        int dimmed = Grid.SizeZ / 3 + random.Next(Grid.SizeZ / 3);
        for (int z = 0; z < Grid.SizeZ; z++)
        {
            Affine pose = poseAt(volume + (z % 2 + (double)z / Grid.SizeZ) / 2);
            (Vector3D gradient, double gain) = (pose.ApplyToDirection(table.Directions[volume]), dims && z == dimmed ? DimmedShare : 1);
            for (int voxel = z * Grid.SliceLength; voxel < (z + 1) * Grid.SliceLength; voxel++)
            {
                double signal = gain * BundlePhantom.Signal(pose.Apply(Grid.World(voxel)), gradient, table.BValues[volume]);
                frame.Data[voxel] = (float)double.Hypot(Normal.Sample(random, signal, Noise), Normal.Sample(random, 0, Noise));
            }
        }

        return frame;
    }
}
