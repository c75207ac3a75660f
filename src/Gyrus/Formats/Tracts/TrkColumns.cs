using System.Globalization;
using System.Text;
using Gyrus.Imaging;

namespace Gyrus.Formats.Tracts;

/// <summary>The ten names that a TrackVis header has for scalars or properties. A number after a name's end is its width, as in nibabel.</summary>
internal static class TrkColumns
{
    /// <summary>The most numbers that go with one point or streamline.</summary>
    public const int MostNumbers = 1000;
    private const int Slots = 10, SlotBytes = 20;

    public static bool Fit(StreamlineValues values) =>
        new[] { values.AtPoints, values.ForLines }.All(columns => columns.Count <= Slots && columns.Sum(column => (long)column.Width) <= MostNumbers);

    /// <summary>Names and widths that add up to a count of numbers.</summary>
    public static (string Name, int Width)[] Read(ReadOnlySpan<byte> slots, int numbers, string unnamed)
    {
        List<(string, int)> columns = [];
        for (int slot = 0; slot < Slots && numbers > 0 && slots[slot * SlotBytes] != 0; slot++)
        {
            string[] parts = Encoding.Latin1.GetString(slots.Slice(slot * SlotBytes, SlotBytes)).Split('\0');
            int width = int.TryParse(parts.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out int given) ? Math.Clamp(given, 1, numbers) : 1;
            columns.Add((parts[0], width));
            numbers -= width;
        }

        return numbers > 0 ? [.. columns, (unnamed, numbers)] : [.. columns];
    }

    public static void Write(Span<byte> slots, (string Name, int Width)[] columns)
    {
        foreach ((int slot, (string name, int width)) in columns.Index())
        {
            string end = width > 1 ? FormattableString.Invariant($"\0{width}") : "";
            Encoding.Latin1.GetBytes(name[..Math.Min(name.Length, SlotBytes - end.Length)] + end, slots.Slice(slot * SlotBytes, SlotBytes));
        }
    }
}
