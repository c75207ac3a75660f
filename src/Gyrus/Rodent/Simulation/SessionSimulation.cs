using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using MathNet.Numerics.Distributions;

namespace Gyrus.Rodent.Simulation;

/// <summary>
/// Scans a simulated mouse with a surface coil, by the protocol of Pallast et al. 2019 (Table 1). The head moves between the scans, and
/// each echo-planar slice moves on its own.
/// </summary>
/// <param name="mouse">The animal.</param>
/// <param name="seed">The seed of the networks, the motion and the noise.</param>
/// <param name="coarseness">The factor by which pixels are wider than the paper's.</param>
internal sealed class SessionSimulation(SimulatedMouse mouse, int seed, double coarseness = 1)
{
    public const double RepetitionSeconds = 1.42;
    public const int Volumes = 105, PlanarSlices = 20;

    private const double Noise = 12, ShadingPerMillimetre = 0.06, BValue = 670, Diffusivity = 0.7e-3, Axial = 1.4e-3, Radial = 0.35e-3;

    /// <summary>Shares of the signal: of a network, of a region's own activity, of a breath, and of the drift over the whole scan.</summary>
    private const double NetworkShare = 0.012, OwnShare = 0.006, BreathShare = 0.05, DriftShare = 0.03;

    /// <summary>In millimetres: the sway of the head, the jolt of a breath, and the jitter of each slice.</summary>
    private const double Sway = 0.12, Jolt = 0.08, Jitter = 0.02;

    public static IReadOnlyList<double> EchoTimes { get; } = [11, 22, 33, 44, 55, 66, 77, 88];

    public PlantedNetworks Planted { get; } = new(mouse, seed);

    public SimulatedBreathing Breathing { get; } = new(Volumes * RepetitionSeconds, new Random(seed));

    public Grid AnatomyGrid { get; } = Coronal(256 / coarseness, 17.5, 48, 0.3);

    public Volume<float> T2Weighted() => Acquire(SimulatedMouse.Through(mouse.Signal(32.5), mouse.ToAtlas, AnatomyGrid), stream: 0, _ => default);

    public Volume<byte> Lesion() => Resampler.ResampleMask(mouse.Lesion, mouse.ToAtlas, AnatomyGrid);

    public Series<float> Echoes()
    {
        (Grid grid, Transform toAtlas) = (Coronal(128 / coarseness, 17.5, 16, 0.6), Moved(new Vector3D(0.1, 0.1, -0.1), stretch: 1));
        return new Series<float>(
            EchoTimes.Select((time, i) => Acquire(SimulatedMouse.Through(mouse.Signal(time), toAtlas, grid), 100 + i, _ => default)));
    }

    /// <summary>Four b=0 volumes and 30 directions. Outside the bundles, diffusion is the same in all directions.</summary>
    public DiffusionScan Diffusion()
    {
        (Grid grid, Transform toAtlas) = (Planar(), Moved(new Vector3D(0.25, -0.2, 0.3), stretch: 1.05));
        Vector3D[] directions = [.. new Vector3D[4], .. new Hemisphere(30, 0).Axes];
        Volume<float> signal = SimulatedMouse.Through(mouse.Signal(17.5), toAtlas, grid);
        Affine fromAtlas = toAtlas.LinearPart().Inverse();
        (float[] Share, Vector3D Axis)[] bundles = [.. Planted.Bundles.Select(bundle => (
            SimulatedMouse.Through(Tube(bundle), toAtlas, grid).Data, fromAtlas.ApplyToDirection(bundle.To - bundle.From).Normalised()))];
        Volume<float> Weighted(int volume)
        {
            (Vector3D direction, var kept) = (directions[volume], new Volume<float>(grid));
            double b = BValue * direction.Length, free = Math.Exp(-b * Diffusivity);
            Array.Fill(kept.Data, (float)free);
            foreach ((float[] share, Vector3D axis) in bundles)
            {
                double along = Math.Exp(-b * (Radial + (Axial - Radial) * Math.Pow(axis.Dot(direction), 2)));
                TensorPrimitives.MultiplyAdd(share, (float)(along - free), kept.Data, kept.Data);
            }

            TensorPrimitives.Multiply(kept.Data, signal.Data, kept.Data);
            return Acquire(kept, 200 + volume, slice => Shift(SliceTime(volume, slice)));
        }

        return new DiffusionScan(
            new Series<float>(Parallelism.Map(directions.Length, Weighted)),
            new GradientTable(directions.Select(direction => Math.Round(BValue * direction.Length)), directions));
    }

    /// <summary>Slices are acquired in ascending order. A breath dims each slice as a whole, and so correlates all regions.</summary>
    public Series<float> Functional()
    {
        (Grid grid, Transform toAtlas, var random) = (Planar(), Moved(new Vector3D(-0.2, 0.25, -0.25), stretch: 0.96), new Random(seed));
        Volume<float> signal = SimulatedMouse.Through(mouse.Signal(18), toAtlas, grid);
        int[] labels = mouse.Nodes.Draw(grid, toAtlas).Data;
        Dictionary<int, double[]> activity = mouse.Nodes.Labels.ToDictionary(label => label.Id, _ => SlowWaves(OwnShare, random));
        foreach (int[] network in Planted.Networks)
        {
            double[] shared = SlowWaves(NetworkShare, random);
            Array.ForEach(network, id => TensorPrimitives.Add(activity[id], shared, activity[id]));
        }

        Volume<float> Frame(int volume)
        {
            Volume<float> frame = signal.Clone();
            for (int slice = 0; slice < grid.SizeZ; slice++)
            {
                double gain = 1 + DriftShare * volume / Volumes - BreathShare * Breathing.At(SliceTime(volume, slice));
                for (int i = slice * grid.SliceLength; i < (slice + 1) * grid.SliceLength; i++)
                {
                    frame.Data[i] *= (float)(gain + (labels[i] == 0 ? 0 : activity[labels[i]][volume]));
                }
            }

            return Acquire(frame, 300 + volume, slice => Shift(SliceTime(volume, slice)));
        }

        return new Series<float>(Parallelism.Map(Volumes, Frame)) { FrameSeconds = RepetitionSeconds };
    }

    public static double SliceTime(int volume, int slice) => (volume + (double)slice / PlanarSlices) * RepetitionSeconds;

    /// <summary>Indices run to the right, downwards and forwards, as in a Bruker scan of a prone mouse.</summary>
    private static Grid Coronal(double pixels, double field, int slices, double thickness)
    {
        int size = (int)pixels;
        var axes = new Affine(new(field / size, 0, 0), new(0, 0, -field / size), new(0, thickness, 0), default);
        return new Grid(size, size, slices, axes * Affine.Translation(new Vector3D(size - 1, size - 1, slices - 1) / -2));
    }

    /// <summary>A sum of sines from 0.02 to 0.2 Hz with a given standard deviation.</summary>
    private static double[] SlowWaves(double spread, Random random)
    {
        const int Waves = 60;
        (double Hertz, double Phase)[] waves = [.. Enumerable.Range(0, Waves).Select(_ => (0.02 + 0.18 * random.NextDouble(), random.NextDouble()))];
        return [.. Enumerable.Range(0, Volumes).Select(volume =>
            spread * Math.Sqrt(2.0 / Waves) * waves.Sum(wave => Math.Sin(Math.Tau * (wave.Hertz * SliceTime(volume, 0) + wave.Phase))))];
    }

    private Grid Planar() => Coronal(128 / coarseness, 18, PlanarSlices, 0.4);

    private Transform Moved(Vector3D shift, double stretch) =>
        new AffineTransform(Affine.Translation(shift) * Affine.Rotation(shift * 0.1) * Affine.Scaling(new Vector3D(1, 1, stretch)))
            .Then(mouse.ToAtlas);

    private Volume<float> Tube(PlantedNetworks.Bundle bundle) =>
        Field.Of(mouse.Brain.Grid, point => bundle.DistanceTo(point) < PlantedNetworks.BundleRadius ? 1f : 0);

    private Vector2 Shift(double time) =>
        new((float)(Sway * Math.Sin(time / 11) / 2), (float)(Sway * Math.Cos(time / 17) + Jolt * Breathing.At(time)));

    /// <summary>Moves each slice within its plane, and adds the coil's shading and Rician noise.</summary>
    private Volume<float> Acquire(Volume<float> clean, int stream, Func<int, Vector2?> shiftOf)
    {
        (Grid grid, var random, var sampler) = (clean.Grid, new Random(unchecked(seed * 7919 + stream)), new LinearSampler(clean));
        (var scan, double[] noise) = (new Volume<float>(grid), new double[2 * grid.SizeX]);
        for (int z = 0; z < grid.SizeZ; z++)
        {
            var jitter = new Vector2((float)Normal.Sample(random, 0, Jitter), (float)Normal.Sample(random, 0, Jitter));
            Vector2 shift = (shiftOf(z) + jitter) / (float)grid.Spacing.X ?? default;
            for (int y = 0; y < grid.SizeY; y++)
            {
                double gain = Math.Exp(ShadingPerMillimetre * grid.VoxelToWorld.Apply(new Vector3D(0, y, z)).Z);
                Normal.Samples(random, noise, 0, Noise);
                for (int x = 0; x < grid.SizeX; x++)
                {
                    double real = gain * sampler.At(new Vector3(x + shift.X, y + shift.Y, z)) + noise[2 * x];
                    scan[x, y, z] = (float)Math.Round(Math.Sqrt(real * real + noise[2 * x + 1] * noise[2 * x + 1]));
                }
            }
        }

        return scan;
    }
}
