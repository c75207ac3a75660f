using System.Numerics;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Simulation;

/// <summary>An animal made from an atlas: its tissues, in the atlas's space, and how its brain departs from the atlas's shape.</summary>
internal sealed class SimulatedMouse
{
    private const int VentricleId = 73, FibreTractsId = 1009;

    /// <summary>Lengths in millimetres.</summary>
    private const double Voxel = 0.1, Skull = 0.35, Scalp = 1.6, Ripple = 0.15, StrokeRadius = 2.2;

    /// <summary>The factor by which oedema multiplies the stroke's volume.</summary>
    private const double Swelling = 1.5;

    private readonly Vector3D? stroke;
    private readonly Affine pose;
    private readonly double phase;

    public SimulatedMouse(MouseAtlas atlas, bool hasStroke, int seed)
    {
        var random = new Random(seed);
        Vector3D Draw(double most) => new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * (2 * most);
        Grid grid = atlas.Mask.Grid.Crop(Box.Around(atlas.Mask).Grow(Scalp + Voxel, atlas.Mask.Grid)).WithSpacing(Voxel).Reoriented();
        Volume<int> ids = Resampler.ResampleLabels(atlas.Annotation, Transform.Identity, grid);
        (Nodes, Brain, Centre) = (atlas.Parental.Split(), ConnectedComponents.FillHoles(ids.Above(0)), Extent.Of(atlas.Mask).Centre);
        stroke = hasStroke ? Centre + new Vector3D(2.7, 1, 1.1) : null;
        pose = Affine.Translation(Centre + Draw(0.4)) * Affine.Rotation(Draw(0.08)) * Affine.Scaling(new Vector3D(1.03, 1.03, 1.03) + Draw(0.04));
        phase = Math.Tau * random.NextDouble();
        Lesion = Field.Of(grid, point => (byte)((point - stroke)?.Length < StrokeRadius ? 1 : 0)).And(Brain);
        (Density, T2) = Tissues(atlas, ids);
        ToAtlas = new DisplacementField(Field.Of(Field.Centred(64, 64, 64, new Vector3D(0.3, 0.3, 0.3)), point => (Vector3)Deformation(point)))
            .Then(new AffineTransform(pose));
    }

    /// <summary>The regions between which networks are planted.</summary>
    public RegionSet Nodes { get; }

    public Volume<byte> Brain { get; }

    /// <summary>The tissue that the stroke destroyed, before it swelled; empty without a stroke.</summary>
    public Volume<byte> Lesion { get; }

    /// <summary>The lesion's size in this animal before it swelled, in cubic millimetres.</summary>
    public double UnswollenVolume => Lesion.CountInside() * Lesion.Grid.VoxelVolume / pose.Determinant;

    public Volume<float> Density { get; }

    /// <summary>In milliseconds.</summary>
    public Volume<float> T2 { get; }

    public Vector3D Centre { get; }

    /// <summary>From the scanner's world, whose origin is near the middle of the brain.</summary>
    public Transform ToAtlas { get; }

    /// <summary>The signal at an echo time in milliseconds; grey matter starts at 1000.</summary>
    public Volume<float> Signal(double echoTime) =>
        new(Density.Grid, [.. Density.Data.Zip(T2.Data, (density, time) => density * MathF.Exp(-(float)echoTime / time))]);

    /// <summary>An image of the atlas's space as a scan sees it, averaged across each slice.</summary>
    public static Volume<float> Through(Volume<float> image, Transform toAtlas, Grid grid)
    {
        Grid thin = grid.WithSpacing(grid.Spacing with { Z = grid.Spacing.Z / 3 });
        return Gaussian.Downsample(Resampler.Resample(image, toAtlas, thin), grid);
    }

    /// <summary>Smooth ripples, and a swelling that pushes the midline aside. The tissue around it keeps its volume.</summary>
    private Vector3D Deformation(Vector3D point)
    {
        Vector3D ripple =
            new Vector3D(Math.Sin(0.7 * point.Y + phase), Math.Sin(0.8 * point.Z + 2 * phase), Math.Sin(0.6 * point.X + 3 * phase)) * Ripple;
        Vector3D away = stroke is { } centre ? point + ripple - pose.Inverse().Apply(centre) : default;
        double added = (Swelling - 1) * Math.Pow(StrokeRadius, 3) / pose.Determinant;
        return ripple + away * (Math.Cbrt(Math.Max(1 - added / Math.Pow(away.Length, 3), 1 / Swelling)) - 1);
    }

    private (Volume<float> Density, Volume<float> T2) Tissues(MouseAtlas atlas, Volume<int> ids)
    {
        const float GreyT2 = 40, LesionT2 = 65, MuscleT2 = 25;
        Dictionary<int, (float Density, float T2)> tissues = atlas.Ids.ToDictionary(id => id, id => atlas.Tree.Lineage(id).ToArray() switch
        {
            var line when line.Contains(VentricleId) => (1200f, 110f),
            var line when line.Contains(FibreTractsId) => (820f, 32f),

            // Grey structures differ a little, in a way that no template knows.
            var line => (1000f, GreyT2 + line[Math.Max(line.Length - 6, 0)] % 7 - 3),
        });
        (Volume<float> density, Volume<float> t2, Volume<float> depth) = (new(ids.Grid), new(ids.Grid), DistanceTransform.ToMask(Brain));
        for (int i = 0; i < depth.Data.Length; i++)
        {
            (density.Data[i], t2.Data[i]) = Lesion.Data[i] != 0 ? (1100, LesionT2)
                : depth.Data[i] == 0 ? tissues.GetValueOrDefault(ids.Data[i], (1000, GreyT2))
                : (depth.Data[i] < Skull ? 100 : depth.Data[i] < Scalp ? 700 : 0, MuscleT2);
        }

        return (density, t2);
    }
}
