using Gyrus.Formats.Landmarks;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Fetal;

/// <summary>Rigid maps from a scan's world into one where x runs to the brain's right, y to its front and z to its top.</summary>
public static class StandardOrientation
{
    private const double ShortestAxisMillimetres = 1, LeastDegreesBetweenAxes = 30;
    private static readonly string[] LandmarkNames = ["left", "right", "posterior", "anterior"];

    /// <summary>
    /// BTK's standard coordinate system: the smallest turn that lays the voxel axes along the world's, with the image's
    /// centre at the origin. It knows nothing of anatomy.
    /// </summary>
    public static Affine FromGrid(Grid grid) => grid.Reoriented().VoxelToWorld.OrthogonalPart().Transposed() * Affine.Translation(-grid.Centre);

    /// <summary>
    /// The frame in which l to r runs along x, and p to a as nearly as it can along y, with the mean of the four at the origin.
    /// Points named l, r, p, a (or left, right, posterior, anterior) may come in any order; four others are taken in that order.
    /// </summary>
    public static Affine FromLandmarks(IReadOnlyList<Landmark> landmarks)
    {
        Vector3D[] points = LeftRightBackFront(landmarks);
        (Vector3D right, Vector3D front) = (points[1] - points[0], points[3] - points[2]);
        Vector3D up = right.Normalised().Cross(front.Normalised());
        bool cross = up.Length >= Math.Sin(double.DegreesToRadians(LeastDegreesBetweenAxes));
        if (!cross || Math.Min(right.Length, front.Length) < ShortestAxisMillimetres)
        {
            throw new InputException("the lines from l to r and from p to a must each be at least 1 mm long, and cross at 30 degrees or more.");
        }

        (right, up) = (right.Normalised(), up.Normalised());
        return new Affine(right, up.Cross(right), up, (points[0] + points[1] + points[2] + points[3]) / 4).Inverse();
    }

    /// <summary>Finds a brain's orientation, from any pose, by registering a template to it.</summary>
    /// <param name="image">A T2-weighted volume.</param>
    /// <param name="mask">Its brain. Without it, the brain is searched for near the middle of the image.</param>
    /// <param name="templates">Templates of any age; the one nearest in size is used.</param>
    /// <param name="progress">Is told when the search starts.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static TemplateMatch FromTemplates(
        Volume<float> image, Volume<byte>? mask, IReadOnlyList<FetalTemplate> templates,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        TemplateSearch.Run(image, mask, templates, progress, cancellation);

    /// <summary>Resamples a volume, by cubic splines, onto an upright grid of cubic voxels that holds all of it that is not zero.</summary>
    public static Volume<float> Apply(Volume<float> image, Affine toStandard) =>
        Resampler.Resample(image, new AffineTransform(toStandard.Inverse()), UprightGrid(image, toStandard), Interpolation.Cubic);

    internal static Grid UprightGrid(Volume<float> image, Affine toStandard)
    {
        const int Margin = 3;
        (Grid grid, double spacing) = (image.Grid, image.Grid.Spacing.Smallest);
        Affine toUpright = Affine.Scaling(new Vector3D(1, 1, 1) / spacing) * toStandard * grid.VoxelToWorld;
        List<Vector3D> ends = [toUpright.Apply(grid.WorldToVoxel.Apply(grid.Centre))];
        for (int row = 0; row < grid.SizeY * grid.SizeZ; row++)
        {
            (int z, int y) = Math.DivRem(row, grid.SizeY);
            if (image.Row(y, z).IndexOfAnyExcept(0f) is >= 0 and var first)
            {
                ends.AddRange(
                    toUpright.Apply(new Vector3D(first, y, z)), toUpright.Apply(new Vector3D(image.Row(y, z).LastIndexOfAnyExcept(0f), y, z)));
            }
        }

        var lattice = new Grid(1, 1, 1, Affine.Scaling(new Vector3D(spacing, spacing, spacing)));
        return lattice.Crop(Box.Enclosing(ends).Grow(Margin)).AffordableFor(grid);
    }

    private static Vector3D[] LeftRightBackFront(IReadOnlyList<Landmark> landmarks)
    {
        static bool IsCalled(Landmark landmark, string name) =>
            landmark.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)
                || landmark.Name.Trim().Equals(name[..1], StringComparison.OrdinalIgnoreCase);
        Landmark[][] named = [.. LandmarkNames.Select(name => landmarks.Where(landmark => IsCalled(landmark, name)).ToArray())];
        if (named.All(matches => matches.Length == 1))
        {
            return [.. named.Select(matches => matches[0].Position)];
        }

        return landmarks.Count == 4 && named.Index().All(entry => entry.Item.All(landmark => landmark == landmarks[entry.Index]))
            ? [.. landmarks.Select(landmark => landmark.Position)]
            : throw new InputException(
                $"these {landmarks.Count} landmarks do not tell l, r, p and a; name one point for each, or give just four in that order.");
    }
}
