using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Lesions;

/// <summary>Drafts the mask of a bright or dark lesion by seeded region growing.</summary>
public static class LesionGrowth
{
    private const double SmoothingVoxels = 0.7, SeedVoxels = 2.5, SurroundVoxels = 6;
    private const int Rounds = 3;

    /// <summary>Fluid is brighter than oedema: voxels that exceed the lesion's level by this share of its contrast are left out.</summary>
    private const float FluidContrast = 1;

    /// <summary>A region above this share of the mask has probably leaked, and one below this contrast is hard to tell from tissue.</summary>
    private const double LargestShare = 0.4, LeastContrast = 0.1;

    /// <summary>Grows from points in world space. The lesion is bright or dark as the seeds are, against the median under the mask.</summary>
    public static GrowthResult Grow(
        Volume<float> image, IReadOnlyList<Vector3D> seeds, GrowthOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new GrowthOptions();
        double voxel = image.Grid.Spacing.Smallest;
        Volume<float> smooth = Gaussian.Smooth(image.WithoutExtremes().WithoutMissing(), SmoothingVoxels * voxel);
        Volume<byte> allowed = options.Mask is { } given ? Foreground.Placed(given, image.Grid) : Foreground.Of(smooth);
        Volume<byte> start = Around(seeds, allowed, SeedVoxels * voxel);
        (float inside, float outside) = (Median(smooth, start), Median(smooth, allowed));

        // A dark lesion is a bright one of the negated image.
        float sign = inside >= (options.Threshold ?? outside) ? 1 : -1;
        TensorPrimitives.Multiply(smooth.Data, sign, smooth.Data);
        (inside, outside) = (sign * inside, sign * outside);
        (Volume<byte> region, float threshold) = (start, 0);
        for (int round = 0; round < Rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            threshold = (float?)(sign * options.Threshold) ?? (inside + outside) / 2;
            float ceiling = sign > 0 && options.Threshold is null ? inside + FluidContrast * (inside - outside) : float.PositiveInfinity;
            region = Reach(allowed.And(smooth.Above(threshold)).And(smooth.Below(ceiling)), start, options.NarrowestBridge / 2);
            Volume<byte> surround = region.Dilate(SurroundVoxels * voxel).Without(region).And(allowed);
            (inside, outside) = (Median(smooth, region), surround.CountInside() > 0 ? Median(smooth, surround) : outside);
        }

        double share = (double)region.CountInside() / allowed.CountInside();
        bool doubtful = share > LargestShare || inside - outside < LeastContrast * Math.Abs(outside);
        return new GrowthResult(
            ConnectedComponents.FillHoles(region),
            sign * threshold,
            doubtful
                ? [$"the region hardly stands out, or has leaked: it covers {share:P0} of the mask. Check the seeds, or give a threshold."]
                : []);
    }

    private static float Median(Volume<float> image, Volume<byte> mask) => Quantiles.Sample(image.Data, mask.Data).Median;

    private static Volume<byte> Around(IReadOnlyList<Vector3D> seeds, Volume<byte> allowed, double radius)
    {
        var points = new Volume<byte>(allowed.Grid);
        var locator = new VoxelLocator(allowed.Grid);
        foreach (Vector3D seed in seeds)
        {
            int voxel = locator.IndexAt((Vector3)seed);
            points.Data[voxel >= 0 && allowed.Data[voxel] != 0 ? voxel : throw Outside(seed, voxel < 0 ? "image" : "mask")] = 1;
        }

        return seeds.Count > 0 ? points.Dilate(radius).And(allowed) : throw new InputException("region growing needs at least one seed.");

        static InputException Outside(Vector3D seed, string what) => new($"the seed at {seed} mm lies outside the {what}.");
    }

    /// <summary>The candidates that the seeds reach without passing a narrow bridge.</summary>
    private static Volume<byte> Reach(Volume<byte> candidates, Volume<byte> seeds, double radius)
    {
        Volume<byte> core = ConnectedComponents.Touching(candidates.Erode(radius), seeds.Dilate(radius));

        // One more voxel gives back the corners that erosion rounds off.
        return core.CountInside() > 0
            ? core.Dilate(radius + candidates.Grid.Spacing.Smallest).And(candidates)
            : throw new InputException(
                "nothing grows from the seeds; put them well inside the lesion, or give a threshold or a narrower bridge.");
    }
}
