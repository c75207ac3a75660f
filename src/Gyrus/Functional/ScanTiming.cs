using Gyrus.Imaging;
using Gyrus.Registration.InPlane;

namespace Gyrus.Functional;

/// <summary>When the volumes and slices of a series were acquired.</summary>
public sealed record ScanTiming
{
    /// <summary>A longer repetition time is taken for milliseconds that were stored as seconds.</summary>
    internal const double LongestRepetitionSeconds = 60;

    /// <summary>A volume that takes less than the first, and less than the second for each slice, is faster than echo-planar imaging.</summary>
    private const double ShortestVolumeSeconds = 0.25, ShortestSliceSeconds = 0.01;

    /// <summary>The time from one volume to the next; by default the series' own.</summary>
    public double? RepetitionSeconds { get; init; }

    /// <summary>The time of each slice from the start of its volume, in the order of the voxels, as in BIDS's SliceTiming.</summary>
    public IReadOnlyList<double>? SliceSeconds { get; init; }

    /// <summary>The order of slices that were spread evenly over the repetition. It counts only without <see cref="SliceSeconds"/>.</summary>
    public SliceOrder SliceOrder { get; init; }

    /// <summary>The voxel axis (0 to 2) across the slices; by default the one with clearly the largest spacing, or else the third.</summary>
    public int? SliceAxis { get; init; }

    /// <summary>Whether the user gave the repetition time, so that it is not doubted.</summary>
    internal bool IsConfirmed { get; init; }

    internal int Slices(Grid grid) => grid.SlicesLast(SliceAxis).SizeZ;

    /// <summary>The time between volumes, with a warning if it can only be that between the shots of a 3D or segmented readout.</summary>
    internal double Repetition(Series<float> series)
    {
        double seconds = Repetition(series.FrameSeconds);
        int slices = Slices(series.Grid);
        if (!IsConfirmed && slices > 1 && seconds < Math.Min(ShortestVolumeSeconds, ShortestSliceSeconds * slices))
        {
            InputWarnings.Raise(
                series.Grid.Source(),
                $"a repetition time of {seconds:G4} s is too short for {slices} slices, and is probably that of one shot; filters then keep "
                    + $"the wrong frequencies. Give the time between volumes with --tr: {seconds * slices:G4} if each slice takes a shot.");
        }

        return seconds;
    }

    private double Repetition(double frameSeconds) => (RepetitionSeconds ?? frameSeconds) switch
    {
        > 0 and <= LongestRepetitionSeconds and var seconds => seconds,
        > 0 and var seconds => throw new InputException(
            FormattableString.Invariant($"a repetition time of {seconds:G6} s is beyond the limit of 60 s; give it in seconds with --tr.")),
        _ => throw new InputException("the repetition time is not known; give it with --tr, or as RepetitionTime in the sidecar."),
    };

    /// <summary>The time of each slice, or null if nothing tells it.</summary>
    internal double[]? SliceTimes(int slices, double repetition)
    {
        if (SliceSeconds is null)
        {
            return SliceOrder == SliceOrder.Unknown && slices > 1 ? null : Spread(SliceOrder, slices, repetition / slices);
        }

        if (SliceSeconds.Count != slices)
        {
            throw new InputException($"there are {SliceSeconds.Count} slice times, but {slices} slices; check the sidecar and --slice-axis.");
        }

        return SliceSeconds.All(time => time >= 0 && time < repetition)
            ? [.. SliceSeconds]
            : throw new InputException(
                FormattableString.Invariant($"slice times must be in seconds, from 0 to below the repetition time of {repetition:G6} s."));
    }

    internal static double[] Spread(SliceOrder order, int slices, double step) =>
    [
        .. Enumerable.Range(0, slices).Select(slice => step * order switch
        {
            SliceOrder.Descending => slices - 1 - slice,
            SliceOrder.Interleaved => slice / 2 + slice % 2 * ((slices + 1) / 2),
            SliceOrder.Simultaneous => 0,
            _ => slice,
        }),
    ];
}
