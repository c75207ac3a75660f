using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Both images at one voxel size. The fixed one lies on the working grid.</summary>
internal sealed class WorkingLevel
{
    private readonly Volume<float> fixedWeight;
    private readonly Volume<float>? movingWeight;
    private readonly Grid movingField;

    /// <param name="pair">The images. The fixed one gives the working grid.</param>
    /// <param name="spacing">The voxel size in millimetres of the fixed world.</param>
    /// <param name="pose">Roughly how the fixed world maps to the moving one. Its scale, to half an octave, sets the moving voxel size.</param>
    /// <param name="region">Corners of the only part of the fixed world to work on, or null for all of it.</param>
    /// <param name="fineField">Whether each voxel is a block of its own.</param>
    public WorkingLevel(PyramidPair pair, double spacing, Affine pose, IEnumerable<Vector3D>? region = null, bool fineField = false)
    {
        (Volume<float> image, Volume<float>? weight) = pair.Fixed.At(spacing);
        double octaves = Math.Round(Math.Log2(Math.Abs(pose.Determinant)) * 2 / 3) / 2;
        (Moving, movingWeight) = pair.Moving.At(spacing * Math.Pow(2, octaves));
        Box box = region is null ? Box.Of(image.Grid) : Enclose(region, image.Grid);
        Blocks = new Blocks(image.Grid, box, spacing, fineField);
        (Pair, Spacing, movingField, Fixed) = (pair, spacing, pair.Moving.FieldOfView, image.LinearOn(Grid, outside: null));
        fixedWeight = (weight ?? Ones(image.Grid)).NearestOn(Grid);
        TotalWeight = TensorPrimitives.Sum<float>(fixedWeight.Data);
    }

    public PyramidPair Pair { get; }

    public Blocks Blocks { get; }

    public Grid Grid => Blocks.Fine;

    /// <summary>The nominal voxel size in millimetres; thick slices stay thicker.</summary>
    public double Spacing { get; }

    public Volume<float> Fixed { get; }

    public Volume<float> Moving { get; }

    /// <summary>The sum of the weights when the moving image covers everything.</summary>
    public double TotalWeight { get; }

    /// <summary>A length in nominal voxels, as voxels of a grid along each of its axes.</summary>
    public Vector3D InVoxels(double length, Grid grid) =>
        new Vector3D(1 / grid.Spacing.X, 1 / grid.Spacing.Y, 1 / grid.Spacing.Z) * (length * Spacing);

    /// <summary>How much each voxel counts under a transform: 0 outside either mask or field of view.</summary>
    public Volume<float> Weights(Transform transform)
    {
        Volume<float> weights = movingWeight is null ? Coverage(transform) : Resampler.Resample(movingWeight, transform, Grid);
        TensorPrimitives.Multiply(weights.Data, fixedWeight.Data, weights.Data);
        return weights;
    }

    private static Volume<float> Ones(Grid grid)
    {
        var ones = new Volume<float>(grid);
        Array.Fill(ones.Data, 1);
        return ones;
    }

    private static Box Enclose(IEnumerable<Vector3D> corners, Grid grid)
    {
        Box box = Box.Enclosing([.. corners.Select(grid.WorldToVoxel.Apply)]).Within(grid);
        return box.IsEmpty ? Box.Of(grid) : box;
    }

    /// <summary>Resamples one voxel that is as large as the moving image's field of view.</summary>
    private Volume<float> Coverage(Transform transform)
    {
        Affine whole = movingField.VoxelToWorld * Affine.Scaling(new Vector3D(movingField.SizeX, movingField.SizeY, movingField.SizeZ));
        return Resampler.Resample(Ones(new Grid(1, 1, 1, whole with { Offset = movingField.Centre })), transform, Grid, Interpolation.Nearest);
    }
}
