using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Transforms that are stored as images of three-component vectors. ITK's displacement fields are also written.</summary>
internal static class WarpFile
{
    /// <summary>The NIfTI intents of FSL's fields and coefficients.</summary>
    private const int FirstFslIntent = 2006, LastFslIntent = 2018;

    /// <summary>A map that keeps less than this share of every volume is no registration's result.</summary>
    private const double LeastPositionVolume = 0.25;

    /// <summary>The knots that a cubic B-spline needs along each axis.</summary>
    private const int FewestKnots = 4;

    /// <summary>
    /// Displacements are rounded to a power of two below this share of a voxel and of a millimetre, which makes them compress well.
    /// </summary>
    private const double PrecisionVoxels = 0.01;

    public static Transform Read(string path) => InputFile.Guard<Transform>(path, () =>
    {
        using ImageSource image = ImageFormats.Open(path);
        Intent intent = image.Header.Intent;
        RequireKnown(image.Header);
        bool holdsPositions = intent.IsSpmMapping || (intent.IsNiftyReg && !intent.IsRasDisplacement);
        Affine toRas = holdsPositions ? Affine.Identity : image.Header.VectorsToRas ?? SpaceNote.LpsFlip;
        Volume<Vector3> vectors = ReadVectors(image, toRas);
        if (!holdsPositions)
        {
            RefuseUnnamedPositions(vectors, toRas);
            return new DisplacementField(vectors);
        }

        Subtract(vectors, Affine.Identity);
        if (intent.NiftyRegKind != Intent.NiftyRegCubicSpline)
        {
            return new DisplacementField(vectors);
        }

        // A B-spline reproduces linear maps, so the affine part can be taken out of its knots.
        Affine bulk = new DisplacementField(vectors).LinearPart(), one = Affine.Identity;
        Subtract(vectors, new Affine(bulk.X - one.X, bulk.Y - one.Y, bulk.Z - one.Z, bulk.Offset));
        return new SplineTransform(vectors, bulk);
    });

    public static void Write(string path, Transform transform, Grid grid)
    {
        if (!ImageFormats.RequireEnding(path).StartsWith(".nii", StringComparison.Ordinal))
        {
            throw new InputException(path, "displacement fields are written as NIfTI; end the name in .nii.gz or .nii.");
        }

        float quantum = (float)Math.Pow(2, Math.Floor(Math.Log2(PrecisionVoxels * Math.Min(grid.Spacing.Smallest, 1))));
        Volume<float>[] parts = [.. Enumerable.Range(0, 3).Select(_ => Volume<float>.Uninitialised(grid))];
        Parallelism.For(grid.SizeZ, z =>
        {
            var row = new Vector3[grid.SizeX];
            Vector3 toQuanta = new Vector3(-1, -1, 1) / quantum;
            for (int y = 0; y < grid.SizeY; y++)
            {
                transform.DisplaceRow(grid, y, z, row);
                Span<float> left = parts[0].Row(y, z), back = parts[1].Row(y, z), up = parts[2].Row(y, z);
                for (int x = 0; x < row.Length; x++)
                {
                    Vector3 rounded = Vector3.Round(row[x] * toQuanta) * quantum;
                    (left[x], back[x], up[x]) = (rounded.X, rounded.Y, rounded.Z);
                }
            }
        });
        ImageFile.Write(path, new Series<float>(parts) { Components = 3 });
    }

    private static void RequireKnown(ImageHeader header)
    {
        Intent intent = header.Intent;
        Grid grid = header.Grid;
        if (intent.Code is >= FirstFslIntent and <= LastFslIntent)
        {
            throw new InputException(
                "this is one of FSL's warps, whose vectors depend on both images' headers; make an ITK displacement field of it with "
                    + "Workbench's 'wb_command -convert-warpfield -from-fnirt'.");
        }

        bool isSpline = intent.NiftyRegKind == Intent.NiftyRegCubicSpline && Math.Min(grid.SizeX, Math.Min(grid.SizeY, grid.SizeZ)) >= FewestKnots;
        if (intent.IsNiftyReg && !isSpline && intent.NiftyRegKind is not (Intent.NiftyRegPositions or Intent.NiftyRegDisplacements))
        {
            throw new InputException(
                "this is a velocity field of NiftyReg's, or another of its kinds that is not read; convert it with 'reg_transform -def'.");
        }

        if (header is not { Components: 3, Volumes: 3 })
        {
            throw new InputException("this is not an ITK displacement field, which has one vector of three components in its fifth dimension."
                + (header.Volumes == 3 ? " FSL, FreeSurfer and MRtrix3 warps have other conventions; convert them first." : ""));
        }
    }

    /// <summary>Stored values that grow with x, y and z as RAS positions do would, as ITK's displacements, squeeze space into a line.</summary>
    private static void RefuseUnnamedPositions(Volume<Vector3> vectors, Affine toRas)
    {
        Affine map = new DisplacementField(vectors).LinearPart(), one = Affine.Identity;
        Affine stored = toRas.Inverse() * new Affine(map.X - one.X, map.Y - one.Y, map.Z - one.Z, default);
        if (stored.Determinant > LeastPositionVolume && Math.Abs(map.Determinant) < LeastPositionVolume * stored.Determinant)
        {
            throw new InputException(
                "the vectors are positions, as in a deformation field of SPM or NiftyReg, but the header has lost the name that says so; "
                    + "give the file as that program wrote it.");
        }
    }

    /// <summary>Takes from each vector the image of its own position under a map.</summary>
    private static void Subtract(Volume<Vector3> vectors, Affine map) => Parallelism.ForRanges(vectors.Data.Length, (start, end) =>
    {
        for (int i = start; i < end; i++)
        {
            vectors.Data[i] -= (Vector3)map.Apply(vectors.Grid.World(i));
        }
    });

    private static Volume<Vector3> ReadVectors(ImageSource image, Affine toRas)
    {
        // Memory is taken only once a component has shown that the header is right.
        Volume<Vector3>? field = null;
        foreach ((int axis, Volume<float> component) in image.Volumes<float>().Index())
        {
            if (!TensorPrimitives.IsFiniteAll<float>(component.Data))
            {
                throw new InputException("the displacement field holds values that are not finite.");
            }

            Vector3[] vectors = (field ??= new Volume<Vector3>(component.Grid)).Data;
            var unit = (Vector3)toRas.Column(axis);
            Parallelism.ForRanges(vectors.Length, (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    vectors[i] += unit * component.Data[i];
                }
            });
        }

        return field!;
    }
}
