using System.Globalization;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>FSL's .bval and .bvec files. Directions are along the image's voxel axes, with x negated if those are right-handed.</summary>
public static class GradientFile
{
    /// <summary>
    /// Reads files laid out as rows or as columns. Three directions by three are taken as FSL writes them, one axis a row, unless a header
    /// names the columns x, y and z.
    /// </summary>
    /// <param name="bvalPath">The b-values in s/mm². Those in s/m² or ms/µm² are converted.</param>
    /// <param name="bvecPath">The directions. If those of one b-value differ in length, b is scaled by the squared length.</param>
    /// <param name="grid">The grid of the image that the files describe.</param>
    public static GradientTable Read(string bvalPath, string bvecPath, Grid grid)
    {
        double[] bValues = NumberTable.ReadList(bvalPath);
        Vector3D[] directions = ReadDirections(bvecPath);
        Affine toWorld = FslToWorld(grid);

        double baseline = Math.Max(GradientTable.LargestUnweighted, bValues.Max() * GradientTable.BaselineShare);

        // Some programs divide an unweighted volume's zero vector by its length.
        bool IsBlank(int i) => double.IsNaN(directions[i].Length) && i < bValues.Length && bValues[i] <= baseline;
        string both = $"{bvalPath}, {bvecPath}";
        return InputFile.Guard(both, () => GradientConventions.Table(
            bValues, [.. directions.Select((direction, i) => IsBlank(i) ? default : toWorld.ApplyToDirection(direction))], both));
    }

    /// <summary>Writes one volume a column, as FSL and BIDS do, or with <paramref name="asColumns"/> one volume a line.</summary>
    public static void Write(string bvalPath, string bvecPath, GradientTable gradients, Grid grid, bool asColumns = false)
    {
        WriteBValues(bvalPath, gradients, asColumns);
        WriteDirections(bvecPath, gradients, grid, asColumns);
    }

    /// <summary>Reads a .bvec file that has no .bval: a volume without a direction is unweighted, and all others share one b-value.</summary>
    internal static GradientTable ReadOneShell(string bvecPath, double bValue, Grid grid)
    {
        Vector3D[] directions = [.. ReadDirections(bvecPath).Select(direction => double.IsNaN(direction.Length) ? default : direction)];
        return InputFile.Guard(bvecPath, () => GradientConventions.Table(
            [.. directions.Select(direction => direction.Length > 0 ? bValue : 0)],
            [.. directions.Select(FslToWorld(grid).ApplyToDirection)],
            bvecPath));
    }

    internal static void WriteBValues(string bvalPath, GradientTable gradients, bool asColumns = false) =>
        WriteLines(bvalPath, asColumns ? gradients.BValues.Select(value => new[] { value }) : [gradients.BValues]);

    internal static void WriteDirections(string bvecPath, GradientTable gradients, Grid grid, bool asColumns = false)
    {
        Affine toVoxels = FslToWorld(grid).Transposed();
        Vector3D[] directions = [.. gradients.Directions.Select(toVoxels.ApplyToDirection)];
        WriteLines(bvecPath, asColumns
            ? directions.Select(direction => new[] { direction.X, direction.Y, direction.Z })
            : Enumerable.Range(0, 3).Select(axis => directions.Select(direction => direction[axis])));
    }

    /// <summary>The orthogonal map from a .bvec file's axes to world RAS.</summary>
    internal static Affine FslToWorld(Grid grid)
    {
        Affine affine = grid.VoxelToWorld;
        double sign = affine.Determinant > 0 ? -1 : 1;
        return new Affine(affine.X.Normalised() * sign, affine.Y.Normalised(), affine.Z.Normalised(), default).OrthogonalPart();
    }

    private static Vector3D[] ReadDirections(string path)
    {
        TextTable table = TextTable.Read(path);
        return (table.Find("x"), table.Find("y"), table.Find("z")) is ( >= 0 and var x, >= 0 and var y, >= 0 and var z) && table.Rows.Count > 0
            ? [.. table.Rows.Select(row => new Vector3D(row.Number(x), row.Number(y), row.Number(z)))]
            : Unnamed(path, new NumberTable(table));
    }

    private static Vector3D[] Unnamed(string path, NumberTable numbers) => numbers switch
    {
        { Rows: [var x, var y, var z] } => [.. x.Select((_, i) => new Vector3D(x[i], y[i], z[i]))],
        { Width: 3 } table => [.. table.Rows.Select(row => new Vector3D(row[0], row[1], row[2]))],
        var table => throw new InputException(path, $"directions need 3 rows or 3 columns, but there are {table.Rows.Count} rows of {table.Width}."),
    };

    private static void WriteLines(string path, IEnumerable<IEnumerable<double>> lines) => AtomicFile.WriteText(path, string.Concat(
        lines.Select(line =>
            string.Join(' ', line.Select(value => (Math.Round(value, 8) + 0.0).ToString("0.########", CultureInfo.InvariantCulture))) + "\n")));
}
