using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>Turns gradient tables as scanners and other programs write them into b-values in s/mm² with plain directions.</summary>
internal static class GradientConventions
{
    /// <summary>Lengths that differ by less than this factor differ by rounding.</summary>
    private const double SameLength = 1.03;

    /// <summary>A vector shorter or longer than these is a mark for no direction.</summary>
    private const double ShortestVector = 1e-3, LongestVector = 50;

    /// <summary>No weighted scan stays below this in s/mm², and none passes it in ms/µm².</summary>
    private const double MostMillisecondsPerSquareMicrometre = 20;

    private const int FewestDirections = 6;

    /// <summary>Builds the table, with a warning that names <paramref name="file"/> for each thing that it had to work out.</summary>
    public static GradientTable Table(double[] bValues, Vector3D[] vectors, string file)
    {
        // This refuses what is not a table at all.
        _ = new GradientTable(bValues, vectors);
        if (vectors.Any(vector => Math.Abs(vector.Length - 1) < SameLength - 1))
        {
            vectors = Array.ConvertAll(vectors, vector => vector.Length is < ShortestVector or > LongestVector ? default : vector);
        }

        return new GradientTable(ScaledByLength(InUsualUnit(bValues, vectors, file), vectors, file), vectors);
    }

    private static double[] InUsualUnit(double[] bValues, Vector3D[] vectors, string file)
    {
        double largest = bValues.DefaultIfEmpty().Max();
        int directions = vectors.Where((_, i) => bValues[i] > largest / 10).Distinct().Count();
        bool isWeighted = directions >= FewestDirections && bValues.Min() < largest / 10;
        (double factor, string unit) = largest > GradientTable.LargestCredible ? (1e-6, "s/m²")
            : largest <= MostMillisecondsPerSquareMicrometre && isWeighted ? (1e3, "ms/µm²")
            : (1, "");
        if (factor != 1)
        {
            InputWarnings.Raise(file, $"the b-values reach {largest:G4}, so their unit is taken as {unit}: that is {largest * factor:G5} s/mm².");
        }

        return Array.ConvertAll(bValues, value => value * factor);
    }

    /// <summary>
    /// A scanner that is given one b-value and vectors of several lengths weights each volume by its squared length. Where the
    /// b-values already differ as the lengths do, they say the same twice.
    /// </summary>
    private static double[] ScaledByLength(double[] bValues, Vector3D[] vectors, string file)
    {
        (double B, double Length)[] weighted =
            [.. bValues.Zip(vectors, (b, vector) => (B: b, vector.Length)).Where(entry => IsWeighted(entry.B, entry.Length))];
        if (!weighted.GroupBy(entry => entry.B, entry => entry.Length).Any(shell => shell.Max() > SameLength * shell.Min()))
        {
            return bValues;
        }

        double longest = weighted.Max(entry => entry.Length);
        double unit = longest < 1 / SameLength || weighted.Any(entry => Math.Abs(entry.Length - 1) < SameLength - 1) ? 1 : longest;
        InputWarnings.Raise(
            file,
            $"vectors with one b-value have lengths from {weighted.Min(entry => entry.Length):G3} to {longest:G3}, so each b-value is scaled by its "
                + "vector's squared length, as scanners do. If the b-values are right as they stand, give the vectors unit length.");
        return [.. bValues.Zip(vectors, (b, vector) => IsWeighted(b, vector.Length) ? b * Math.Pow(vector.Length / unit, 2) : b)];
    }

    private static bool IsWeighted(double b, double length) => b > GradientTable.LargestUnweighted && length > 0;
}
