using System.Numerics;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Surfaces.Alignment;

/// <summary>One side of a surface registration: its white surface at each degree of inflation, and the features at its vertices.</summary>
internal sealed class CortexScales
{
    /// <summary>The working voxels inside the pial surface, unless the input's own are larger.</summary>
    private const double MostVoxels = 500_000;

    /// <summary>Voxels are not enlarged by less than this factor, which would blur more than it saves.</summary>
    private const double LeastCoarsening = 1.2;

    private const double MeshVoxels = 1.4, BandVoxels = 8, MarginVoxels = 8, CurvatureSmoothingVoxels = 2.5;

    /// <summary>Variation below these is noise, which must not be blown up on a smooth brain.</summary>
    private const double LeastDepthVoxels = 1, LeastCurvaturePerVoxel = 0.03;

    private const float LargestDeviation = 2.5f;
    private const int FewestVoxelsAcross = 8;
    private static readonly double[] Strengths = [0.4, 1];

    public CortexScales(CortexBoundaries cortex, Volume<float>? contrast, string role, CancellationToken cancellation)
    {
        Volume<byte> inside = Enclosed(cortex, role);
        Grid given = inside.Grid;
        double wanted = Math.Cbrt(inside.CountInside() * given.VoxelVolume / MostVoxels);
        Spacing = wanted > LeastCoarsening * given.Spacing.Smallest ? wanted : given.Spacing.Smallest;
        Grid grid = given.Crop(Box.Around(inside).Grow(MarginVoxels * Spacing, given)).WithSpacing(Spacing).AffordableFor(given);
        (Inner, Outer) = (Resampled(cortex.Inner, grid, cancellation), Resampled(cortex.Outer, grid, cancellation));
        Mesh folded = MarchingCubes.Extract(Inner.LinearOn(grid.WithSpacing(MeshVoxels * Spacing), outside: null), cancellation);
        var flow = new InflationFlow(folded);
        Surfaces = [folded];
        foreach (double strength in Strengths)
        {
            flow.AdvanceTo(0.75 * strength, cancellation);
            flow.AdvanceTo(strength, cancellation);
            Surfaces.Add(flow.Surface);
        }

        Depth = Standardised(flow.Travel, LeastDepthVoxels * Spacing);
        Curvature =
            Standardised(SurfaceCurvature.Of(folded, CurvatureSmoothingVoxels * Spacing, cancellation).Mean, LeastCurvaturePerVoxel / Spacing);
        Contrast = contrast is null ? null : Standardised(WithinCortex(contrast, folded, role), 0);
    }

    /// <summary>The working voxel size in millimetres.</summary>
    public double Spacing { get; }

    public Volume<float> Inner { get; }

    public Volume<float> Outer { get; }

    /// <summary>The white surface, then its inflations.</summary>
    public List<Mesh> Surfaces { get; }

    public float[] Depth { get; }

    public float[] Curvature { get; }

    public float[]? Contrast { get; }

    private static Volume<byte> Enclosed(CortexBoundaries cortex, string role)
    {
        Volume<byte> inside = cortex.Outer.Below(0f);
        (int all, int white) = (inside.CountInside(), cortex.Inner.Below(0f).CountInside());
        if (all == inside.Grid.Count || white == 0 || white * cortex.Inner.Grid.VoxelVolume >= all * inside.Grid.VoxelVolume)
        {
            throw new InputException($"the {role} level sets must be negative inside, and the inner one must enclose less than the outer one.");
        }

        return Box.Around(inside) is { SizeX: >= FewestVoxelsAcross, SizeY: >= FewestVoxelsAcross, SizeZ: >= FewestVoxelsAcross }
            ? inside
            : throw new InputException(
                $"the {role} cortex is less than {FewestVoxelsAcross} voxels thick along an axis; use 'gyrus register' for slices.");
    }

    /// <summary>Values in robust standard deviations from their median, with outliers held back and missing ones at zero.</summary>
    private static float[] Standardised(float[] values, double leastDeviation)
    {
        const double DeviationsInNinetyPercent = 3.29;
        var spread = Quantiles.Of(values);
        float median = spread.Median, deviation = (float)Math.Max((spread[0.95] - spread[0.05]) / DeviationsInNinetyPercent, leastDeviation);
        return Array.ConvertAll(values, value =>
            (value - median) / deviation is var score && !float.IsNaN(score) ? Math.Clamp(score, -LargestDeviation, LargestDeviation) : 0);
    }

    private Volume<float> Resampled(Volume<float> levelSet, Grid grid, CancellationToken cancellation)
    {
        float band = (float)(BandVoxels * Spacing);
        return LevelSet.Redistance(levelSet.WithoutMissing(band).LinearOn(grid, band), new LevelSetOptions { Band = band }, cancellation);
    }

    /// <summary>The mean of an image over the middle half of the cortex, along each normal.</summary>
    private float[] WithinCortex(Volume<float> image, Mesh white, string role)
    {
        (Vector3[] normals, float[] toPial) = (white.Normals(), VolumeMapping.Interpolate(Outer, white));
        Mesh At(float depth) => new([.. white.Vertices.Select((vertex, i) => vertex - normals[i] * (toPial[i] * depth))], white.Triangles);
        float[] values = VolumeMapping.Sample(image, At(0.25f), At(0.75f));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = toPial[i] < -Spacing / 2 ? values[i] : float.NaN;
        }

        return Quantiles.Of(values) is var spread && spread[1] > spread[0]
            ? values
            : throw new InputException($"the {role} contrast is constant in the cortex, or does not reach it.");
    }
}
