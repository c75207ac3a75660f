using Gyrus.Formats.Tables;
using Gyrus.Numerics;
using static Gyrus.Formats.SpaceNote;

namespace Gyrus.Formats.Transforms;

/// <summary>One transform as an ITK file stores it, in LPS millimetres.</summary>
/// <param name="Name">The class with its precision and dimensions, such as AffineTransform_double_3_3.</param>
/// <param name="Parameters">The numbers that an optimiser varies.</param>
/// <param name="Fixed">The centre of rotation, or the geometry of a grid.</param>
internal sealed record ItkRecord(string Name, double[] Parameters, double[] Fixed)
{
    /// <summary>The class alone, such as AffineTransform.</summary>
    public string Kind => Name.Split('_')[0];

    public static ItkRecord Of(Affine ras)
    {
        Affine lps = LpsFlip * ras * LpsFlip;
        double[] parameters = [.. Enumerable.Range(0, 9).Select(i => lps[i / 3, i % 3]), lps.Offset.X, lps.Offset.Y, lps.Offset.Z];
        return new ItkRecord("AffineTransform_double_3_3", parameters, [0, 0, 0]);
    }

    /// <summary>The map in RAS millimetres, or null for a class that is not linear.</summary>
    public Affine? ToAffine()
    {
        (Affine Linear, Vector3D Shift, Vector3D Centre)? parts = (Kind, Parameters.Length) switch
        {
            ("IdentityTransform", _) => (Affine.Identity, default, default),
            ("TranslationTransform", 3) => (Affine.Identity, At(0), default),
            ("ScaleTransform", 3) => (Affine.Scaling(At(0)), default, Centre()),
            ("AffineTransform" or "MatrixOffsetTransformBase" or "Rigid3DTransform" or "FixedCenterOfRotationAffineTransform", 12) =>
                (Matrix(0), At(9), Centre()),
            ("CenteredAffineTransform", 15) => (Matrix(0), At(12), At(9)),
            ("Euler3DTransform", 6) => (Euler(), At(3), Centre()),
            ("CenteredEuler3DTransform", 9) => (Euler(), At(6), At(3)),
            ("VersorTransform", 3) => (Versor(), default, Centre()),
            ("VersorRigid3DTransform", 6) => (Versor(), At(3), Centre()),
            ("QuaternionRigidTransform", 7) => (Turn(At(0), Parameters[3]), At(4), Centre()),
            ("Similarity3DTransform", 7) => (Versor() * Affine.Scaling(new Vector3D(1, 1, 1) * Parameters[6]), At(3), Centre()),
            ("ScaleVersor3DTransform", 9) => (Stretched(new double[6]), At(3), Centre()),
            ("ScaleSkewVersor3DTransform", 15) => (Stretched(Parameters[9..]), At(3), Centre()),
            _ => null,
        };
        return parts is { } found ? LpsFlip * Affine.Translation(found.Shift) * found.Linear.About(found.Centre) * LpsFlip : null;
    }

    /// <summary>The fault to report for a record that no reader takes.</summary>
    public InputException Unsupported() => new(
        $"'{NumberText.Excerpt(Name)}' with {Parameters.Length} parameters and {Fixed.Length} fixed parameters cannot be used; "
        + "the file is incomplete, or needs converting to an affine transform or a displacement field.");

    private static Affine Turn(Vector3D vector, double scalar) => Affine.Rotation(vector.Normalised() * (2 * Math.Atan2(vector.Length, scalar)));

    private Vector3D At(int first) => new(Parameters[first], Parameters[first + 1], Parameters[first + 2]);

    private Vector3D Centre() => Fixed.Length is 3 or 4 ? new Vector3D(Fixed[0], Fixed[1], Fixed[2]) : throw Unsupported();

    private Affine Matrix(int first) => new Affine(At(first), At(first + 3), At(first + 6), default).Transposed();

    private Affine Versor() => Turn(At(0), Math.Sqrt(Math.Max(0, 1 - At(0).Dot(At(0)))));

    /// <summary>ITK turns about y, then x, then z, unless a fourth fixed parameter asks for x, y, z.</summary>
    private Affine Euler()
    {
        Affine x = Affine.Rotation(new(Parameters[0], 0, 0)), y = Affine.Rotation(new(0, Parameters[1], 0));
        return Affine.Rotation(new(0, 0, Parameters[2])) * (Fixed is [_, _, _, not 0] ? y * x : x * y);
    }

    /// <summary>These two classes add their scales and skews to the rotation matrix instead of multiplying by them.</summary>
    private Affine Stretched(double[] skew)
    {
        (Affine turn, Vector3D extra) = (Versor(), At(6) - new Vector3D(1, 1, 1));
        return new Affine(
            turn.X + new Vector3D(extra.X, skew[2], skew[4]),
            turn.Y + new Vector3D(skew[0], extra.Y, skew[5]),
            turn.Z + new Vector3D(skew[1], skew[3], extra.Z),
            default);
    }
}
