using System.Numerics;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Reads and writes transforms as ITK does: .tfm, .txt and .mat files, and displacement fields as vector images.</summary>
public static class TransformFile
{
    /// <summary>Reads a file as one transform. If it lists several, a point goes through them in that order.</summary>
    public static Transform Read(string path) => TransformChain.Of(ReadList(path));

    /// <summary>
    /// Reads the transforms that a file lists, such as one for each volume of a series.
    /// A composite is one, as is a B-spline with its bulk transform.
    /// </summary>
    public static IReadOnlyList<Transform> ReadList(string path) =>
        ImageFormats.Ending(path) is not null ? [WarpFile.Read(path)] : InputFile.Guard<IReadOnlyList<Transform>>(path, () =>
        {
            List<ItkRecord> records = ItkTransformFile.Read(path);
            return ItkTransformFile.IsComposite(records)
                ? [TransformChain.Of(records.Skip(1).Reverse().Select(record => Build(record, Affine.Identity)))]
                : [.. BuildList(records)];
        });

    /// <summary>Writes an affine transform to a .tfm, .txt or .mat file, or any transform to an image name as a displacement field.</summary>
    /// <param name="path">The file; its ending chooses the form.</param>
    /// <param name="transform">What to write.</param>
    /// <param name="grid">Where to sample a displacement field. A <see cref="DisplacementField"/> has its own by default.</param>
    public static void Write(string path, Transform transform, Grid? grid = null)
    {
        if (ItkTransformFile.HasEnding(path))
        {
            ItkTransformFile.Write(path, transform is AffineTransform affine
                ? [affine.Matrix]
                : throw new InputException(
                    path, "this transform is not affine, so it must be written as a displacement field; end the name in .nii.gz."));
            return;
        }

        grid ??= (transform as DisplacementField)?.Displacements.Grid;
        WarpFile.Write(path, transform, grid ?? throw new InputException(path, "a displacement field needs a reference grid."));
    }

    private static IEnumerable<Transform> BuildList(List<ItkRecord> records)
    {
        for (int i = 0; i < records.Count; i++)
        {
            // ITK 3 wrote a B-spline's bulk transform as the record after it.
            Affine? bulk = records[i].Kind == "BSplineDeformableTransform" && i + 1 < records.Count ? records[i + 1].ToAffine() : null;
            yield return Build(records[i], bulk ?? Affine.Identity);
            i += bulk is null ? 0 : 1;
        }
    }

    private static Transform Build(ItkRecord record, Affine bulk) => record.Kind switch
    {
        "BSplineTransform" or "BSplineDeformableTransform" => new SplineTransform(Vectors(record, interleaved: false, leastSize: 4), bulk),
        "DisplacementFieldTransform" => new DisplacementField(Vectors(record, interleaved: true, leastSize: 1)),
        _ => new AffineTransform(record.ToAffine() ?? throw record.Unsupported()),
    };

    /// <summary>The fixed parameters are the grid's size, origin, spacing and, except in the oldest files, its direction matrix.</summary>
    private static Volume<Vector3> Vectors(ItkRecord record, bool interleaved, int leastSize)
    {
        (double[] f, double[] values) = (record.Fixed, record.Parameters);
        if (f.Length is not (9 or 18) || f[..3].Any(size => size < leastSize || !double.IsInteger(size)) || 3 * f[0] * f[1] * f[2] != values.Length)
        {
            throw record.Unsupported();
        }

        Affine direction = f.Length == 9
            ? Affine.Identity
            : new Affine(new(f[9], f[12], f[15]), new(f[10], f[13], f[16]), new(f[11], f[14], f[17]), default);
        Affine toLps = Affine.Translation(new(f[3], f[4], f[5])) * direction * Affine.Scaling(new(f[6], f[7], f[8]));
        var grid = new Grid((int)f[0], (int)f[1], (int)f[2], SpaceNote.LpsFlip * toLps);
        float Part(int index, int axis) => (float)values[interleaved ? 3 * index + axis : axis * grid.Count + index];
        return new Volume<Vector3>(grid, [.. Enumerable.Range(0, grid.Count).Select(i => new Vector3(-Part(i, 0), -Part(i, 1), Part(i, 2)))]);
    }
}
