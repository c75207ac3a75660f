using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Meshes;

/// <summary>How well a surface fits an image.</summary>
/// <param name="Contrast">From 0 to 1: how consistently the image is brighter on one side of the surface than on the other.</param>
/// <param name="Coverage">The share of the surface that lies on the image's object.</param>
internal readonly record struct SurfaceEvidence(double Contrast, double Coverage)
{
    private const int MostTriangles = 4000;

    /// <summary>A surface follows a boundary above this contrast, and clearly better than another if that has under half of it.</summary>
    private const double LeastContrast = 0.35;

    /// <summary>A surface lies on the object above the first coverage, and clearly better than another by the second.</summary>
    private const double LeastCoverage = 0.9, CoverageMargin = 0.07;

    /// <summary>An image with this share of exact zeros has them as its background; any other has air below this share of its bright end.</summary>
    private const double MaskedShare = 0.2, AirShare = 0.1;

    public static SurfaceEvidence Of(Mesh mesh, Volume<float> image)
    {
        var values = Quantiles.Sample(image.Data);
        bool isMasked = image.Data.Count(value => value == 0 || float.IsNaN(value)) > MaskedShare * image.Data.Length;
        double air = isMasked ? 0 : AirShare * values[0.98];
        var locator = new VoxelLocator(image.Grid);
        float At(Vector3 point) => locator.IndexAt(point) is >= 0 and var voxel ? image.Data[voxel] : float.NaN;
        float reach = (float)Math.Cbrt(image.Grid.VoxelVolume);
        int judged = 0, covered = 0, sum = 0;
        for (int face = 0; face < mesh.TriangleCount; face += mesh.TriangleCount / MostTriangles + 1)
        {
            Vector3 Corner(int corner) => mesh.Vertices[mesh.Triangles[3 * face + corner]];
            Vector3 centre = (Corner(0) + Corner(1) + Corner(2)) / 3;
            Vector3 step = Vector3.Normalize(Vector3.Cross(Corner(1) - Corner(0), Corner(2) - Corner(0))) * reach;
            float outside = At(centre + step), inside = At(centre - step);
            judged++;
            covered += Math.Abs(outside) > air || Math.Abs(inside) > air ? 1 : 0;
            sum += outside > inside ? 1 : outside < inside ? -1 : 0;
        }

        return new SurfaceEvidence((double)Math.Abs(sum) / judged, (double)covered / judged);
    }

    public bool IsClearlyBetterThan(SurfaceEvidence other) => FollowsBetterThan(other)
        || (!other.FollowsBetterThan(this) && Coverage > LeastCoverage && Coverage > other.Coverage + CoverageMargin);

    private bool FollowsBetterThan(SurfaceEvidence other) => Contrast > LeastContrast && Contrast > 2 * other.Contrast;
}
