using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>
/// The grid that level sets evolve on: cubic voxels in RAS order around a region, so that the result does not depend on
/// how a file orders its axes. Where the input's voxels are cubes already, they are taken over exactly.
/// </summary>
internal static class WorkingGrid
{
    private const double CubeTolerance = 1.02;

    /// <summary>Thick slices are not cut much finer than their volume warrants.</summary>
    private const double FinestShareOfMeanSpacing = 0.75;

    /// <summary>Voxels that are more elongated than this may not ask for over so many working voxels, unless their image has an eighth as many.</summary>
    private const int MostElongation = 20, MostVoxels = 4_000_000, MostGrowth = 8;

    /// <param name="region">A mask on the input's grid that is not empty.</param>
    /// <param name="margin">The room around it, in voxels of the working grid.</param>
    /// <param name="coarsest">The largest voxel to work with, in millimetres.</param>
    public static Grid Around(Volume<byte> region, int margin, double coarsest = double.PositiveInfinity)
    {
        Grid input = region.Grid;
        Vector3D spacing = input.Spacing;
        Grid tight = input.Crop(Box.Around(region)).Reoriented();
        if (spacing.Largest > CubeTolerance * Math.Min(spacing.Smallest, coarsest))
        {
            tight = tight.WithSpacing(Math.Min(SpacingFor(spacing), coarsest));
        }

        return tight.Crop(Box.Of(tight).Grow(margin)).AffordableFor(input);
    }

    /// <summary>The grid around a region at a chosen voxel size in millimetres, with a margin in those voxels.</summary>
    public static Grid At(double spacing, Volume<byte> region, int margin)
    {
        Grid tight = region.Grid.Crop(Box.Around(region)).Reoriented().WithSpacing(spacing);
        return tight.Crop(Box.Of(tight).Grow(margin)).AffordableFor(region.Grid);
    }

    /// <summary>The side of the cubes that stand for voxels of a size.</summary>
    public static double SpacingFor(Vector3D voxel) => Math.Max(voxel.Smallest, FinestShareOfMeanSpacing * Math.Cbrt(voxel.X * voxel.Y * voxel.Z));

    /// <summary>
    /// Refuses a grid that is huge only because the input's voxels are needles or plates: cubes as fine as their narrow side, and
    /// margins as wide as their long one, multiply the work without adding detail.
    /// </summary>
    public static Grid AffordableFor(this Grid working, Grid input)
    {
        Affine voxel = input.VoxelToWorld;
        double widestFace = Math.Max(voxel.X.Cross(voxel.Y).Length, Math.Max(voxel.Y.Cross(voxel.Z).Length, voxel.Z.Cross(voxel.X).Length));
        double elongation = input.Spacing.Largest * widestFace / input.VoxelVolume;
        return elongation <= MostElongation || working.Count <= Math.Max(MostVoxels, (long)MostGrowth * input.Count)
            ? working
            : throw new InputException(FormattableString.Invariant(
                $"the voxels are {elongation:N0} times as long as they are wide ({input}), so the work would take {working.Count:N0} voxels; ")
                + "mend the header, or make them rounder with 'gyrus image resample'.");
    }
}
