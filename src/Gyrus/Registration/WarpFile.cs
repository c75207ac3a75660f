using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>ITK displacement fields: images of three-component vectors in LPS millimetres.</summary>
internal static class WarpFile
{
    /// <summary>The NIfTI intent of displacement vectors, which unlike plain vectors are in RAS.</summary>
    private const int RasIntent = 1006;

    /// <summary>
    /// Displacements are rounded to a power of two below this share of a voxel and of a millimetre, which makes them compress well.
    /// </summary>
    private const double PrecisionVoxels = 0.01;

    public static DisplacementField Read(string path)
    {
        using ImageSource image = ImageFormats.Open(path);
        if (image.Header is not { Components: 3, Volumes: 3 })
        {
            throw new InputException(path, "this is not an ITK displacement field, which has one vector of three components in its fifth dimension."
                + (image.Header.Volumes == 3 ? " FSL and MRtrix3 warps have other conventions; convert them first." : ""));
        }

        // Memory is taken only once a component has shown that the header is right.
        Volume<Vector3>? field = null;
        foreach ((int axis, Volume<float> component) in image.Volumes<float>().Index())
        {
            if (!TensorPrimitives.IsFiniteAll<float>(component.Data))
            {
                throw new InputException(path, "the displacement field holds values that are not finite.");
            }

            Vector3[] vectors = (field ??= new Volume<Vector3>(component.Grid)).Data;
            Vector3 unit = Vector3.Zero.WithElement(axis, axis == 2 || image.Header.Intent == RasIntent ? 1 : -1);
            Parallelism.ForRanges(vectors.Length, (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    vectors[i] += unit * component.Data[i];
                }
            });
        }

        return new DisplacementField(field!);
    }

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
}
