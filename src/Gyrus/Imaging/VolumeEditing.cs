using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>Changes to an image's extent, axis order or labels. Every voxel stays at its place in the world.</summary>
public static class VolumeEditing
{
    /// <summary>Cuts a volume down to the box around a mask on any grid, with a margin in millimetres as far as the volume reaches.</summary>
    public static Volume<T> CropToMask<T>(Volume<T> volume, Volume<byte> mask, double margin = 0)
        where T : unmanaged => volume.Crop(BoxAround(mask, volume.Grid, margin));

    /// <summary>Cuts every volume of a series down to the box around a mask.</summary>
    public static Series<T> CropToMask<T>(Series<T> series, Volume<byte> mask, double margin = 0)
        where T : unmanaged => On(series, series.Grid.Crop(BoxAround(mask, series.Grid, margin)));

    /// <summary>Stores the voxels in another order, such as RAS or LIA. Each letter is the direction in which an index grows.</summary>
    public static Volume<T> Reorient<T>(Volume<T> volume, string axes)
        where T : unmanaged => volume.NearestOn(volume.Grid.Reoriented(axes));

    /// <summary>Stores every volume of a series in another order.</summary>
    public static Series<T> Reorient<T>(Series<T> series, string axes)
        where T : unmanaged => On(series, series.Grid.Reoriented(axes));

    /// <summary>
    /// Replaces labels all at once, so that two can swap. Those that are not listed stay, or with <paramref name="dropUnlisted"/> become 0.
    /// </summary>
    public static Volume<int> Relabel(Volume<int> labels, IReadOnlyDictionary<int, int> replacements, bool dropUnlisted = false)
    {
        var result = new Volume<int>(labels.Grid);
        Parallelism.ForRanges(labels.Data.Length, (start, end) =>
        {
            // Labels come in runs, so one look-up serves many voxels.
            for (int length; start < end; start += length)
            {
                int label = labels.Data[start];
                length = labels.Data.AsSpan(start..end).IndexOfAnyExcept(label) is > 0 and var run ? run : end - start;
                result.Data.AsSpan(start, length).Fill(replacements.GetValueOrDefault(label, dropUnlisted ? 0 : label));
            }
        });
        return result;
    }

    internal static Box BoxAround(Volume<byte> mask, Grid grid, double margin)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(margin);

        // Spacings are stored in single precision, so a margin of whole voxels may come out a little longer.
        const double Slack = 0.9999;
        Box box = Box.Around(mask.PlacedOn(grid));
        return box.Grow(Math.Min(margin * Slack, grid.Corners().Max(corner => 2 * (corner - grid.Centre).Length)), grid).Within(grid);
    }

    private static Series<T> On<T>(Series<T> series, Grid grid)
        where T : unmanaged =>
            new(series.Frames.Select(frame => frame.NearestOn(grid))) { FrameSeconds = series.FrameSeconds, Components = series.Components };
}
