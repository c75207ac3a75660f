using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Nifti;

/// <summary>Translates between a grid and a header's sform, qform and voxel sizes.</summary>
internal static class NiftiGeometry
{
    private const int ScannerSpace = 1;
    private const int SpmOriginOffset = 253;

    /// <summary>The shares of a length and of a voxel's volume that pass for rounding.</summary>
    private const double SizeTolerance = 0.02, ShearTolerance = 1e-4;

    /// <summary>Prefers the sform, then the qform, then Analyze's convention.</summary>
    public static Grid Read(NiftiFields fields, int sizeX, int sizeY, int sizeZ, List<string> warnings)
    {
        NiftiLayout layout = fields.Layout;
        double unit = (fields.Units & 7) switch { 1 => 1000, 3 => 0.001, _ => 1 };
        Affine toMillimetres = Affine.Scaling(new Vector3D(unit, unit, unit));
        double Step(int axis) => Math.Abs(fields.Real(layout.PixDim, axis + 1)) is > 0 and < double.PositiveInfinity and var step ? step : 1;
        var spacing = new Vector3D(Step(0), Step(1), Step(2));

        Affine sform = Affine.FromRows([.. Enumerable.Range(0, 12).Select(i => fields.Real(layout.Sform, i))]);
        if (sizeZ == 1 && sform.Z.Length == 0)
        {
            sform = sform with { Z = sform.X.Cross(sform.Y).Normalised() * spacing.Z };
        }

        Affine qform = ReadQform(fields, spacing);
        int sformCode = sform.IsInvertible ? Math.Max(fields.Code(layout.SformCode), 0) : 0;
        int qformCode = qform.IsInvertible ? Math.Max(fields.Code(layout.QformCode), 0) : 0;
        if (sformCode == 0 && qformCode == 0)
        {
            if (fields.Code(layout.SformCode) > 0 || fields.Code(layout.QformCode) > 0)
            {
                throw new InputException("the header's orientation matrix is singular or not finite; mend its sform or qform.");
            }

            warnings.Add("the header gives no orientation, so Analyze's LAS order is assumed; left and right may be swapped.");
            return new Grid(sizeX, sizeY, sizeZ, toMillimetres * AnalyzeAffine(fields, spacing, new Vector3D(sizeX, sizeY, sizeZ)));
        }

        if (sformCode == 0 && fields.Code(layout.SformCode) > 0)
        {
            warnings.Add("the sform is singular or not finite, so the qform is used.");
        }

        var stored = new Grid(sizeX, sizeY, sizeZ, sformCode > 0 ? sform : qform);
        if (sformCode > 0 && Conflict(fields, stored, qform, sformCode, qformCode) is { } conflict)
        {
            warnings.Add(conflict);
        }

        Affine chosen = toMillimetres * stored.VoxelToWorld;
        var forms = new StoredForms(sformCode, qformCode, qformCode > 0 ? toMillimetres * qform : chosen);
        return new Grid(sizeX, sizeY, sizeZ, chosen) { Forms = forms };
    }

    public static void Write(NiftiFields fields, Grid grid)
    {
        NiftiLayout layout = fields.Layout;
        StoredForms forms = grid.Forms ?? new StoredForms(ScannerSpace, ScannerSpace, grid.VoxelToWorld);
        fields.PutCode(layout.SformCode, forms.SformCode);
        fields.PutCode(layout.QformCode, forms.QformCode);
        fields.PutReals(layout.Sform, [.. Enumerable.Range(0, 12).Select(i => grid.VoxelToWorld[i / 4, i % 4])]);

        Affine qform = forms.Qform;
        double handedness = qform.Determinant < 0 ? -1 : 1;
        Vector3D quaternion = QuaternionOf(
            new Affine(qform.X.Normalised(), qform.Y.Normalised(), qform.Z.Normalised() * handedness, default).OrthogonalPart());
        fields.PutReals(layout.PixDim, handedness, qform.X.Length, qform.Y.Length, qform.Z.Length);
        fields.PutReals(layout.Quaternion, quaternion.X, quaternion.Y, quaternion.Z, qform.Offset.X, qform.Offset.Y, qform.Offset.Z);
    }

    /// <summary>How a header's other fields contradict the grid that its sform gives; null if they do not.</summary>
    private static string? Conflict(NiftiFields fields, Grid grid, Affine qform, int sformCode, int qformCode)
    {
        const string UseQform = "If the qform is right, mend the file with 'gyrus image reorient --trust qform'.";
        Affine sform = grid.VoxelToWorld;
        if (qformCode > 0 && sform.Determinant * qform.Determinant < 0)
        {
            return $"the sform and qform are mirror images of each other. The sform is used; check left and right. {UseQform}";
        }

        // Some writers that set only the sform leave the voxel sizes at 1.
        double[] sizes = [.. Enumerable.Range(1, 3).Select(axis => Math.Abs(fields.Real(fields.Layout.PixDim, axis)))];
        bool Differs(int axis) => grid.Size(axis) > 1 && sizes[axis] > 0 && Math.Abs(grid.Spacing[axis] / sizes[axis] - 1) > SizeTolerance;
        if (Enumerable.Range(0, 3).Any(Differs) && (qformCode > 0 || sizes is not [1, 1, 1]))
        {
            return FormattableString.Invariant($"the sform gives {grid}, but pixdim says {sizes[0]:G4} × {sizes[1]:G4} × {sizes[2]:G4}. ")
                + "The sform is used, for every length and volume. "
                + (qformCode > 0 ? UseQform : "If pixdim is right, mend the file with 'gyrus image reorient --scale'.");
        }

        // Forms of different spaces differ by design, and a qform cannot follow a shear.
        Affine between = qform.Inverse() * sform;
        bool isSheared = (sform.OrthogonalPart() * Affine.Scaling(grid.Spacing)).Determinant / sform.Determinant > 1 + ShearTolerance;
        double voxels = grid.Corners().Select(grid.WorldToVoxel.Apply).Max(corner => (between.Apply(corner) - corner).Length);
        return sformCode == ScannerSpace && qformCode == ScannerSpace && !isSheared && voxels > Math.Max(1, SizeTolerance * grid.SizeX)
            ? $"the sform and qform both claim the scanner's space, but lie up to {Math.Round(voxels)} voxels apart. The sform is used. {UseQform}"
            : null;
    }

    private static Affine ReadQform(NiftiFields fields, Vector3D spacing)
    {
        double Part(int index) => fields.Real(fields.Layout.Quaternion, index);
        Vector3D Triple(int first) => new(Part(first), Part(first + 1), Part(first + 2));

        // The stored parts are single precision, so a real part below their rounding error means a half turn.
        Vector3D imaginary = Triple(0);
        double real = 1 - imaginary.Dot(imaginary) is > 1e-7 and var square ? Math.Sqrt(square) : 0;
        Affine rotation = Affine.Rotation(imaginary.Normalised() * (2 * Math.Atan2(imaginary.Length, real)));
        double handedness = fields.Real(fields.Layout.PixDim) < 0 ? -1 : 1;
        return (rotation * Affine.Scaling(spacing with { Z = spacing.Z * handedness })) with { Offset = Triple(3) };
    }

    /// <summary>The imaginary part of the unit quaternion whose real part is not negative.</summary>
    private static Vector3D QuaternionOf(Affine r)
    {
        // Row i holds 4·qᵢ times the quaternion; the row with the largest diagonal is the best conditioned.
        double[][] products =
        [
            [1 + r[0, 0] + r[1, 1] + r[2, 2], r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]],
            [r[2, 1] - r[1, 2], 1 + r[0, 0] - r[1, 1] - r[2, 2], r[0, 1] + r[1, 0], r[0, 2] + r[2, 0]],
            [r[0, 2] - r[2, 0], r[0, 1] + r[1, 0], 1 - r[0, 0] + r[1, 1] - r[2, 2], r[1, 2] + r[2, 1]],
            [r[1, 0] - r[0, 1], r[0, 2] + r[2, 0], r[1, 2] + r[2, 1], 1 - r[0, 0] - r[1, 1] + r[2, 2]],
        ];
        int best = Enumerable.Range(0, 4).MaxBy(i => products[i][i]);
        double[] row = products[best];
        return new Vector3D(row[1], row[2], row[3]) / (2 * Math.Sqrt(row[best]) * (row[0] < 0 ? -1 : 1));
    }

    /// <summary>LAS about the image's centre, or about the one-based origin that SPM keeps in an Analyze header.</summary>
    private static Affine AnalyzeAffine(NiftiFields fields, Vector3D spacing, Vector3D size)
    {
        Vector3D origin = fields.IsAnalyze
            ? new(fields.Get<short>(SpmOriginOffset), fields.Get<short>(SpmOriginOffset + 2), fields.Get<short>(SpmOriginOffset + 4))
            : default;
        bool plausible = origin != default && Enumerable.Range(0, 3).All(axis => origin[axis] > -size[axis] && origin[axis] < 2 * size[axis]);
        var one = new Vector3D(1, 1, 1);
        return Affine.Scaling(spacing with { X = -spacing.X }) * Affine.Translation(-(plausible ? origin - one : (size - one) / 2));
    }
}
