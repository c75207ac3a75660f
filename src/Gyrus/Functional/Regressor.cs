using Gyrus.Registration.InPlane;

namespace Gyrus.Functional;

/// <summary>A time course of no interest.</summary>
/// <param name="Name">What it describes.</param>
/// <param name="Values">Its value by volume and slice. A single column holds for all slices.</param>
public sealed record Regressor(string Name, double[,] Values)
{
    internal const string ShiftX = "x_mm", ShiftY = "y_mm", Turn = "turn_degrees";

    /// <summary>The two shifts and the turn of each slice. Their names make <see cref="RegressionOptions.LeastMotionPixels"/> apply.</summary>
    public static IReadOnlyList<Regressor> OfMotion(IReadOnlyList<IReadOnlyList<SliceShift>> shifts)
    {
        Regressor Part(string name, Func<SliceShift, double> part) => Of(name, shifts.Count, shifts[0].Count, (t, z) => part(shifts[t][z]));
        return [Part(ShiftX, shift => shift.X), Part(ShiftY, shift => shift.Y), Part(Turn, shift => shift.Degrees)];
    }

    internal int Volumes => Values.GetLength(0);

    internal int Slices => Values.GetLength(1);

    internal static Regressor Of(string name, int volumes, int slices, Func<int, int, double> value) =>
        new(name, Rows.Table(volumes, slices, value));

    internal double[] InSlice(int slice) => [.. Enumerable.Range(0, Volumes).Select(volume => Values[volume, Slices == 1 ? 0 : slice])];

    internal Regressor Skip(int volumes) => Of(Name, Volumes - volumes, Slices, (t, z) => Values[t + volumes, z]);
}
