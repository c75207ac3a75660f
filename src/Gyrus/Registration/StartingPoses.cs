using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>The poses from which a search begins.</summary>
internal static class StartingPoses
{
    private const double TiltRadians = 0.45, ShiftShare = 0.22, SlideShare = 0.07;
    private const int EvenRotations = 150;
    private static readonly Vector3D[] Directions = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];

    /// <summary>Poses that match the centres, at one scale, and at unit scale the headers' own alignment.</summary>
    public static List<Affine> Between(ImagePyramid fixedSide, ImagePyramid movingSide, OrientationSearch search, double scale)
    {
        (Extent from, Extent to) = Comparable(fixedSide, movingSide);
        Affine Pose(Affine rotation, Vector3D shift) => Affine.Translation(to.Centre + shift * (ShiftShare * to.Size))
            * rotation * Affine.Scaling(new Vector3D(scale, scale, scale)) * Affine.Translation(-from.Centre);
        List<Affine> poses = scale == 1 ? [Affine.Identity, Pose(Affine.Identity, default)] : [Pose(Affine.Identity, default)];
        if (search != OrientationSearch.None)
        {
            // Heads nod further than they turn or lean, and a long neck pulls the centre down.
            Vector3D[] nods = [default, Directions[0], Directions[1]];
            poses.AddRange(
                Directions.Concat([Directions[0] * 2, Directions[1] * 2]).Select(axis => Pose(Affine.Rotation(axis * TiltRadians), default)));
            poses.AddRange(nods.SelectMany(axis => Directions.Skip(2).Select(shift => Pose(Affine.Rotation(axis * TiltRadians), shift))));
            poses.AddRange(Directions.Take(2).Select(shift => Pose(Affine.Identity, shift)));
        }

        if (search == OrientationSearch.All)
        {
            poses.AddRange(QuarterTurns().Concat(Enumerable.Range(0, EvenRotations).Select(Spiral)).Select(rotation => Pose(rotation, default)));
        }

        return poses;
    }

    /// <summary>A pose, and those that a head reaches from it by sliding between two scans.</summary>
    public static IEnumerable<Affine> Around(Affine pose, Extent anatomy) =>
        Directions.Select(direction => pose * Affine.Translation(direction * (SlideShare * anatomy.Size))).Prepend(pose);

    /// <summary>Masks are compared with masks and foregrounds with foregrounds, never a brain with a head.</summary>
    public static (Extent Fixed, Extent Moving) Comparable(ImagePyramid fixedSide, ImagePyramid movingSide) =>
        fixedSide.HasMask && movingSide.HasMask ? (fixedSide.Anatomy, movingSide.Anatomy) : (fixedSide.Whole, movingSide.Whole);

    public static IEnumerable<Affine> QuarterTurns() =>
        Directions.SelectMany(x => Directions.Where(y => x.Dot(y) == 0).Select(y => new Affine(x, y, x.Cross(y), default)));

    /// <summary>A point of the super-Fibonacci spiral, which covers the rotations evenly (Alexa 2022).</summary>
    private static Affine Spiral(int index)
    {
        const double Psi = 1.533751168755204288118041;
        double s = index + 0.5, inner = Math.Sqrt(s / EvenRotations), outer = Math.Sqrt(1 - s / EvenRotations);
        (double alpha, double beta) = (Math.Tau * s / Math.Sqrt(2), Math.Tau * s / Psi);
        var axis = new Vector3D(inner * Math.Sin(alpha), inner * Math.Cos(alpha), outer * Math.Sin(beta));
        return Affine.Rotation(axis.Normalised() * (2 * Math.Acos(outer * Math.Cos(beta))));
    }
}
