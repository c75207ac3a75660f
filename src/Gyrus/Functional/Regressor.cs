using Gyrus.Registration.InPlane;

namespace Gyrus.Functional;

/// <summary>A time course of no interest.</summary>
/// <param name="Name">What it describes.</param>
/// <param name="Values">Its value by volume and slice. A single column holds for all slices.</param>
public sealed record Regressor(string Name, double[,] Values)
{
    /// <summary>The two shifts and the turn of each slice.</summary>
    public static IReadOnlyList<Regressor> OfMotion(IReadOnlyList<IReadOnlyList<SliceShift>> shifts)
    {
        Regressor Part(string name, Func<SliceShift, double> part) => Of(name, shifts.Count, shifts[0].Count, (t, z) => part(shifts[t][z]));
        return [Part("x_mm", shift => shift.X), Part("y_mm", shift => shift.Y), Part("turn_degrees", shift => shift.Degrees)];
    }

    internal int Volumes => Values.GetLength(0);

    internal int Slices => Values.GetLength(1);

    internal static Regressor Of(string name, int volumes, int slices, Func<int, int, double> value) =>
        new(name, Rows.Table(volumes, slices, value));

    internal double[] InSlice(int slice) => [.. Enumerable.Range(0, Volumes).Select(volume => Values[volume, Slices == 1 ? 0 : slice])];

    internal Regressor Skip(int volumes) => Of(Name, Volumes - volumes, Slices, (t, z) => Values[t + volumes, z]);
}
