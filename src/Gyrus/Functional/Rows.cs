using System.Numerics.Tensors;

namespace Gyrus.Functional;

/// <summary>Arithmetic on time courses, and on blocks of them that have a row for each volume.</summary>
internal static class Rows
{
    public static double[,] Table(int rows, int columns, Func<int, int, double> value)
    {
        double[,] table = new double[rows, columns];
        for (int cell = 0; cell < table.Length; cell++)
        {
            table[cell / columns, cell % columns] = value(cell / columns, cell % columns);
        }

        return table;
    }

    /// <summary>target += factor · source.</summary>
    public static void Add(this double[] target, double[] source, double factor) => TensorPrimitives.MultiplyAdd(source, factor, target, target);

    /// <summary>The sum of the rows, each with its weight.</summary>
    public static double[] Weighted(this double[][] rows, double[] weights)
    {
        double[] sum = new double[rows[0].Length];
        for (int t = 0; t < rows.Length; t++)
        {
            sum.Add(rows[t], weights[t]);
        }

        return sum;
    }

    /// <summary>Adds a multiple of one row to each of the rows.</summary>
    public static void AddOuter(this double[][] rows, double[] weights, double[] row, double sign)
    {
        for (int t = 0; t < rows.Length; t++)
        {
            rows[t].Add(row, sign * weights[t]);
        }
    }

    /// <summary>A copy with a mean of 0 and a length of 1; null for a course that is constant to within float32, or not finite.</summary>
    public static double[]? Standardised(this double[] course)
    {
        const double Rounding = 1e-7;
        double[] centred = new double[course.Length];
        TensorPrimitives.Subtract(course, TensorPrimitives.Average<double>(course), centred);
        double length = TensorPrimitives.Norm<double>(centred);
        TensorPrimitives.Divide(centred, length, centred);
        return length > Rounding * TensorPrimitives.Norm<double>(course) ? centred : null;
    }
}
