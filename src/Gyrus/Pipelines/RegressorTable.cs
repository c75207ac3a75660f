using Gyrus.Formats.Tables;
using Gyrus.Functional;

namespace Gyrus.Pipelines;

/// <summary>Regressors as columns, with a row for each volume, or for each volume and slice if columns of those names say which.</summary>
internal static class RegressorTable
{
    public static void Write(string path, IReadOnlyList<Regressor> regressors)
    {
        int slices = regressors.Max(regressor => regressor.Slices);
        IEnumerable<object?> Row(int volume, int slice) =>
            [volume, slice, .. regressors.Select(regressor => (object)regressor.Values[volume, Math.Min(slice, regressor.Slices - 1)])];
        TableWriter.Write(
            path,
            ["volume", "slice", .. regressors.Select(regressor => regressor.Name)],
            Enumerable.Range(0, regressors[0].Volumes * slices).Select(row => Row(row / slices, row % slices)));
    }

    /// <summary>A missing value, such as a derivative's first, becomes its column's mean.</summary>
    public static Regressor[] Read(string path)
    {
        var table = NumberTable.Read(path);
        int Find(string name) => table.Header.ToList().FindIndex(column => column.Equals(name, StringComparison.OrdinalIgnoreCase));
        (int volume, int slice) = (Find("volume"), Find("slice"));
        if (table.Width > NuisanceRegression.MostRegressors || (table.Header.Count > 0 && table.Header.Count != table.Width))
        {
            throw new InputException(path, $"the table needs a name for each column or for none, and at most {NuisanceRegression.MostRegressors}.");
        }

        int slices = slice < 0 ? 1 : table.Column(slice).Distinct().Count();
        double[][] rows = volume < 0 ? [.. table.Rows] : [.. table.Rows.OrderBy(row => row[volume]).ThenBy(row => slice < 0 ? 0 : row[slice])];
        bool InPlace(double[] row, int index) => (volume < 0 || row[volume] == index / slices) && (slice < 0 || row[slice] == index % slices);
        if (rows.Length % slices != 0 || rows.Where((row, index) => !InPlace(row, index)).Any())
        {
            throw new InputException(path, "the columns volume and slice must count from 0, and name each slice of each volume once.");
        }

        Regressor Column(int column)
        {
            double mean = table.Column(column).Where(double.IsFinite).DefaultIfEmpty().Average();
            return Regressor.Of(
                table.Header.Count > 0 ? table.Header[column] : $"column_{column + 1}",
                rows.Length / slices,
                slices,
                (t, z) => rows[t * slices + z][column] is var value && double.IsNaN(value) ? mean : value);
        }

        return [.. Enumerable.Range(0, table.Width).Where(column => column != volume && column != slice).Select(Column)];
    }
}
