using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Reports;

/// <summary>The box that a figure shows, and the slices through it.</summary>
internal sealed class SliceFrame
{
    private const double Margin = 0.04, SlabAspect = 0.15;
    private const int MostSlabSlices = 4;

    /// <summary>An image whose shortest side is below this share of its longest is cut along its own axes, in all three planes.</summary>
    private const double FlatAspect = 0.4;
    private readonly Affine axes;
    private readonly Vector3D centre, extent;

    /// <summary>Slices follow the world's axes, except in a slab, which an oblique cut would only graze.</summary>
    public SliceFrame(Grid image, Grid region)
    {
        Grid upright = image.Reoriented();
        double Length(int axis) => upright.Size(axis) * upright.Spacing[axis];
        int thinnest = Enumerable.Range(0, 3).MinBy(axis => upright.Size(axis) == 1 ? 0 : Length(axis));
        if (upright.Size(thinnest) <= MostSlabSlices || Length(thinnest) < SlabAspect * Enumerable.Range(0, 3).Max(Length))
        {
            Slab = ((Plane)thinnest, upright.Size(thinnest));
        }

        axes = Slab is null && !IsFlat(image) ? Affine.Identity : upright.VoxelToWorld.OrthogonalPart();
        Vector3D[] corners = [.. region.Corners().Select(axes.Transposed().Apply)];
        var low = new Vector3D(corners.Min(p => p.X), corners.Min(p => p.Y), corners.Min(p => p.Z));
        var high = new Vector3D(corners.Max(p => p.X), corners.Max(p => p.Y), corners.Max(p => p.Z));
        (centre, extent) = ((low + high) / 2, high - low);
    }

    /// <summary>The plane of a thin image, and its number of slices.</summary>
    public (Plane Plane, int Slices)? Slab { get; }

    public static bool IsFlat(Grid grid) =>
        new Vector3D(grid.SizeX * grid.Spacing.X, grid.SizeY * grid.Spacing.Y, grid.SizeZ * grid.Spacing.Z) is var sides
        && sides.Smallest < FlatAspect * sides.Largest;

    /// <summary>The millimetres that the longest side of a plane's picture covers.</summary>
    public double LongestSide(Plane plane) => Math.Max(extent[Across(plane)], extent[Upward(plane)]) * (1 + 2 * Margin);

    /// <summary>Evenly spread positions along a plane's normal. In a slab they fall on the centres of slices.</summary>
    public IEnumerable<double> Positions(Plane plane, int count)
    {
        double Share(int i) => Slab is { Slices: var slices } && count >= slices ? (i + 0.5) / count : (i + 1.0) / (count + 1);
        return Enumerable.Range(0, count).Select(i => centre[(int)plane] + (Share(i) - 0.5) * extent[(int)plane]);
    }

    /// <summary>The pixels of a slice: the subject's left on the left, and in a sagittal slice the front on the left.</summary>
    public Grid Slice(Plane plane, double position, double pixelSize)
    {
        (int across, int upward) = (Across(plane), Upward(plane));
        int Pixels(int axis) => (int)Math.Max(2, Math.Round((extent[axis] + 2 * Margin * LongestSide(plane) / (1 + 2 * Margin)) / pixelSize));
        Vector3D right = axes.Column(across) * (plane == Plane.Sagittal ? -pixelSize : pixelSize), down = axes.Column(upward) * -pixelSize;
        Vector3D normal = axes.Column((int)plane);
        Vector3D middle = axes.Apply(centre) + normal * (position - centre[(int)plane]);
        Vector3D corner = middle - right * ((Pixels(across) - 1) / 2.0) - down * ((Pixels(upward) - 1) / 2.0);
        return new Grid(Pixels(across), Pixels(upward), 1, new Affine(right, down, normal * pixelSize, corner));
    }

    private static int Across(Plane plane) => plane == Plane.Sagittal ? 1 : 0;

    private static int Upward(Plane plane) => plane == Plane.Axial ? 1 : 2;
}
