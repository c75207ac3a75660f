using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Surfaces.Alignment;

/// <summary>Registers two cortices at one degree of inflation after another, and hands the matches of the vertices from each to the next.</summary>
internal sealed class ScaleMatching(
    CortexScales fixedSide, CortexScales movingSide, SurfaceRegistrationOptions options, CancellationToken cancellation)
{
    /// <summary>The weights on inflated surfaces, where their position counts 1. Depth leads, because small folds differ between brains.</summary>
    private const double DepthWeight = 3, CurvatureWeight = 0.3;

    /// <summary>Sizes in working voxels: the voxels of the smooth stages, and the half-width of a surface's edge.</summary>
    private const double CoarseVoxels = 2, EdgeVoxels = 1.5;

    private const double FeatureSmoothingVoxels = 1;

    /// <summary>Stiff, so that a sulcus moves as a whole and areas keep their proportions.</summary>
    private static readonly RegistrationOptions InflatedSettings = new()
    {
        SkipLinear = true,
        IsJudgedByCaller = true,
        Metric = SimilarityMetric.SquaredDifference,
        Iterations = [40, 40, 20],
        UpdateSmoothing = 2,
        FieldSmoothing = 0.9,
    };

    /// <summary>Supple and local: the folds are paired by now, and only have to meet.</summary>
    private static readonly RegistrationOptions FoldedSettings =
        InflatedSettings with { Iterations = [15, 30], UpdateSmoothing = 1.5, FieldSmoothing = 0.2, FineField = true };

    private SurfacePoint[]? matches;

    public Affine Pose { get; private set; }

    public void AlignLinearly()
    {
        var linear = new RegistrationOptions
        {
            Model = TransformModel.Affine,
            Search = options.Search,
            Resolution = CoarseVoxels * fixedSide.Spacing,
            IsJudgedByCaller = true,
        };
        Pose = ImageRegistration.Register(Solid(fixedSide), Solid(movingSide), linear, null, cancellation).Affine;
    }

    public void MatchInflated(int scale)
    {
        double spacing = CoarseVoxels * fixedSide.Spacing;
        (Mesh fixedSurface, Mesh movingSurface) = (fixedSide.Surfaces[scale], movingSide.Surfaces[scale]);
        Mesh carried = Start(scale, CoarseVoxels * spacing).Inverse().Apply(movingSurface);
        Grid grid = MeshLevelSet.GridAround([fixedSurface, carried], spacing);
        Volume<float> Shape(Mesh surface) => Step(MeshLevelSet.Near(surface, grid, openSulci: false, isOriented: true, cancellation), spacing);
        RegistrationOptions settings = InflatedSettings with
        {
            Resolution = spacing,
            Iterations = matches is null ? InflatedSettings.Iterations : [20, 20],
            Channels = Features((fixedSurface, grid), (carried, grid), withShape: true),
        };
        Transform rest = ImageRegistration.Register(Shape(fixedSurface), Shape(carried), settings, null, cancellation).Forward;
        matches = new TriangleTree(new Mesh(carried.Vertices, movingSurface.Triangles)).Nearest(rest.Apply(fixedSurface).Vertices, cancellation);
    }

    public RegistrationResult MatchFolded()
    {
        (double here, double there) = (EdgeVoxels * fixedSide.Spacing, EdgeVoxels * fixedSide.Spacing * Math.Cbrt(Math.Abs(Pose.Determinant)));
        RegistrationOptions settings = FoldedSettings with
        {
            Initial = Start(0, CoarseVoxels * fixedSide.Spacing),
            Resolution = fixedSide.Spacing,
            Channels =
            [
                new(Step(fixedSide.Inner, here), Step(movingSide.Inner, there), SimilarityMetric.SquaredDifference),
                .. Features((fixedSide.Surfaces[0], fixedSide.Inner.Grid), (movingSide.Surfaces[0], movingSide.Inner.Grid), withShape: false),
            ],
        };
        return ImageRegistration.Register(Step(fixedSide.Outer, here), Step(movingSide.Outer, there), settings, null, cancellation);
    }

    /// <summary>A level set as a soft step from 1 inside to 0 outside, so that only the surface and its surroundings count.</summary>
    private static Volume<float> Step(Volume<float> levelSet, double width)
    {
        var step = new Volume<float>(levelSet.Grid);
        TensorPrimitives.Multiply(levelSet.Data, (float)(-0.5 / width), step.Data);
        TensorPrimitives.Add(step.Data, 0.5f, step.Data);
        TensorPrimitives.Clamp(step.Data, 0, 1, step.Data);
        return step;
    }

    private static Volume<float> Solid(CortexScales side)
    {
        Volume<float> solid = Step(side.Outer, side.Spacing);
        TensorPrimitives.Add(solid.Data, Step(side.Inner, side.Spacing).Data, solid.Data);
        return solid;
    }

    private Transform Start(int scale, double spacing)
    {
        Mesh moving = movingSide.Surfaces[scale];
        Vector3[]? targets = matches?.Select(match => Triangle.Of(moving, match.Face).At(match.Weights)).ToArray();
        return targets is null ? new AffineTransform(Pose) : GuidedDeformation.Fit(fixedSide.Surfaces[scale], targets, Pose, spacing, cancellation);
    }

    private ChannelPair[] Features((Mesh Surface, Grid Grid) fixedPlace, (Mesh Surface, Grid Grid) movingPlace, bool withShape)
    {
        List<(float[] Fixed, float[] Moving, double Weight)> features =
            withShape ? [(fixedSide.Depth, movingSide.Depth, DepthWeight), (fixedSide.Curvature, movingSide.Curvature, CurvatureWeight)] : [];
        if ((fixedSide.Contrast, movingSide.Contrast, options.ContrastWeight) is ({ } first, { } second, > 0))
        {
            features.Add((first, second, options.ContrastWeight));
        }

        if (features.Count == 0)
        {
            return [];
        }

        var here = new PointScatter(fixedPlace.Surface.Vertices, fixedPlace.Grid, FeatureSmoothingVoxels);
        var there = new PointScatter(movingPlace.Surface.Vertices, movingPlace.Grid, FeatureSmoothingVoxels);
        return [.. features.Select(
            pair => new ChannelPair(here.Mean(pair.Fixed), there.Mean(pair.Moving), SimilarityMetric.SquaredDifference, pair.Weight))];
    }
}
