using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Models;

/// <summary>Groups a gradient table's volumes by b-value, and refuses tables that cannot support a model.</summary>
internal static class Shells
{
    /// <summary>Scanners vary b by a few percent within a shell; a larger jump starts the next.</summary>
    private const double RelativeGap = 0.1;

    /// <summary>Axes closer than 2 degrees count as one.</summary>
    private const double SameAxisCosine = 0.99939;

    public static int[] Unweighted(GradientTable table) => [.. Enumerable.Range(0, table.Count).Where(table.IsUnweighted)];

    public static int[] Weighted(GradientTable table) => [.. Enumerable.Range(0, table.Count).Where(volume => !table.IsUnweighted(volume))];

    /// <summary>The weighted volumes of each shell, lowest b first.</summary>
    public static List<int[]> Of(GradientTable table)
    {
        var shells = new List<List<int>>();
        double previous = 0;
        foreach (int volume in Weighted(table).OrderBy(volume => table.BValues[volume]))
        {
            if (table.BValues[volume] > previous * (1 + RelativeGap))
            {
                shells.Add([]);
            }

            shells[^1].Add(volume);
            previous = table.BValues[volume];
        }

        return shells.ConvertAll(shell => shell.Order().ToArray());
    }

    public static double MeanB(GradientTable table, int[] volumes) => volumes.Average(volume => table.BValues[volume]);

    /// <summary>The number of different axes; repeated and opposite directions add nothing to a model's order.</summary>
    public static int CountAxes(GradientTable table, int[] volumes)
    {
        var axes = new List<Vector3D>();
        foreach (int volume in volumes)
        {
            Vector3D direction = table.Directions[volume];
            if (axes.TrueForAll(axis => Math.Abs(axis.Dot(direction)) < SameAxisCosine))
            {
                axes.Add(direction);
            }
        }

        return axes.Count;
    }

    /// <summary>Refuses a table that lacks what every model needs: a b=0 volume and six directions.</summary>
    public static void RequireTensor(GradientTable table)
    {
        if (table.BValues.Max() is > GradientTable.LargestCredible and var largest)
        {
            throw new InputException(FormattableString.Invariant($"the b-values reach {largest:G4}, as in s/m²; give them in s/mm²."));
        }

        if (Unweighted(table).Length == 0)
        {
            throw new InputException(FormattableString.Invariant(
                $"the scan has no b=0 volume: its lowest b-value is {table.BValues.Min():G4}. Add the unweighted volume, or mend the b-values."));
        }

        if (Array.FindAll(Weighted(table), volume => table.Directions[volume].Length == 0) is [var trace, ..])
        {
            throw new InputException(
                $"volume {trace} (counted from 0) is weighted but has no direction, like a trace image; drop it with 'gyrus image extract'.");
        }

        if (CountAxes(table, Weighted(table)) is < 6 and var axes)
        {
            throw new InputException($"a tensor needs at least 6 different gradient directions, but the scan has {axes}.");
        }
    }

    /// <summary>The shell at a b-value; without one, the shell with most directions, and of those the highest.</summary>
    public static int[] Choose(GradientTable table, double? bValue)
    {
        List<int[]> shells = Of(table);
        if (bValue is not { } wanted)
        {
            return shells.OrderBy(shell => CountAxes(table, shell)).Last();
        }

        string present = string.Join(", ", shells.Select(shell => (int)Math.Round(MeanB(table, shell))));
        return shells.Find(shell => Math.Abs(MeanB(table, shell) - wanted) <= RelativeGap * wanted)
            ?? throw new InputException(FormattableString.Invariant($"the scan has no shell at b={wanted}; its shells are at {present}."));
    }
}
