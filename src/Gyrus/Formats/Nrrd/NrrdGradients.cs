using System.Globalization;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Nrrd;

/// <summary>
/// The DWMRI keys of the NA-MIC convention. The header's one b-value belongs to the longest gradient, and each other volume's is
/// smaller by the square of its gradient's relative length.
/// </summary>
internal static class NrrdGradients
{
    private const string BValueKey = "DWMRI_b-value", GradientKey = "DWMRI_gradient_", MatrixKey = "DWMRI_B-matrix_", RepeatKey = "DWMRI_NEX_";

    /// <summary>The gradients in world RAS; null if the header has none.</summary>
    public static GradientTable? Read(NrrdFields fields, NrrdSpace space, int volumes)
    {
        int listed = fields.Keys.Keys.Count(
            key => key.StartsWith(GradientKey, StringComparison.Ordinal) || key.StartsWith(MatrixKey, StringComparison.Ordinal));
        if (listed == 0)
        {
            return null;
        }

        List<Vector3D> vectors = [];
        for (int entry = 0; entry < listed && vectors.Count <= ImageHeader.MostFrames; entry++)
        {
            string index = vectors.Count.ToString("D4", CultureInfo.InvariantCulture);
            long repeats = fields.Keys.TryGetValue(RepeatKey + index, out string? count) ? NrrdFields.Integer(count, RepeatKey + index) : 1;
            vectors.AddRange(Enumerable.Repeat(ReadVector(fields, index), (int)Math.Clamp(repeats, 1, ImageHeader.MostFrames)));
        }

        double nominal = Numbers(fields, BValueKey, 1)[0], longest = vectors.Max(vector => vector.Length);

        // Such a value is in s/m².
        nominal /= nominal > GradientTable.LargestCredible ? 1e6 : 1;
        Affine toWorld = space.ToRas * MeasurementFrame(fields);
        var gradients = new GradientTable(
            vectors.Select(vector => longest > 0 ? nominal * Math.Pow(vector.Length / longest, 2) : 0), vectors.Select(toWorld.ApplyToDirection));
        DiffusionScan.RequireMatch(volumes, gradients);
        return gradients;
    }

    /// <summary>The header lines for gradients in LPS space, with the identity as their measurement frame.</summary>
    public static IEnumerable<string> Lines(GradientTable gradients)
    {
        double largest = gradients.BValues.Max();
        yield return "measurement frame: (1,0,0) (0,1,0) (0,0,1)";
        yield return "modality:=DWMRI";
        yield return FormattableString.Invariant($"{BValueKey}:={largest}");
        for (int i = 0; i < gradients.Count; i++)
        {
            if (gradients.Directions[i] == default && !gradients.IsUnweighted(i))
            {
                throw new InputException(
                    $"volume {i} has b = {gradients.BValues[i]} but no direction, which NRRD cannot store; write NIfTI, or leave it out.");
            }

            Vector3D vector =
                SpaceNote.LpsFlip.ApplyToDirection(gradients.Directions[i])
                * (largest > 0 ? Math.Sqrt(gradients.BValues[i] / largest) : 0);
            yield return FormattableString.Invariant($"{GradientKey}{i:D4}:={vector.X + 0} {vector.Y + 0} {vector.Z + 0}");
        }
    }

    /// <summary>The map from the axes in which vectors were measured to the header's space. Each bracket is a column.</summary>
    public static Affine MeasurementFrame(NrrdFields fields)
    {
        const string Name = "measurement frame";
        if (fields[Name] is not { } text)
        {
            return Affine.Identity;
        }

        Affine frame = NrrdFields.Numbers(text, Name) is [var a, var b, var c, var d, var e, var f, var g, var h, var i]
            ? new Affine(new Vector3D(a, b, c).Normalised(), new Vector3D(d, e, f).Normalised(), new Vector3D(g, h, i).Normalised(), default)
            : default;
        return frame.IsInvertible
            ? frame.OrthogonalPart()
            : throw new InputException($"the {Name} must be three independent vectors of three numbers.");
    }

    private static Vector3D ReadVector(NrrdFields fields, string index)
    {
        if (fields.Keys.ContainsKey(GradientKey + index) || !fields.Keys.ContainsKey(MatrixKey + index))
        {
            double[] parts = Numbers(fields, GradientKey + index, 3);
            return new Vector3D(parts[0], parts[1], parts[2]);
        }

        double[] upper = Numbers(fields, MatrixKey + index, 6);
        var matrix = new SymmetricMatrix3(upper[0], upper[3], upper[5], upper[1], upper[2], upper[4]);
        return (Vector3D)matrix.Eigenvector(matrix.Eigenvalues().X) * Math.Sqrt(Math.Max(upper[0] + upper[3] + upper[5], 0));
    }

    private static double[] Numbers(NrrdFields fields, string key, int count) =>
        fields.Keys.TryGetValue(key, out string? text) && NrrdFields.Numbers(text, key) is var numbers && numbers.Length == count
            ? numbers
            : throw new InputException($"the header needs a line {key}:= with {count} number{(count > 1 ? "s" : "")}.");
}
