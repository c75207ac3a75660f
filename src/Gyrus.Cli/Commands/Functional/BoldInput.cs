using System.CommandLine;
using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

/// <summary>A functional series, and the options that override what its sidecar says of its timing.</summary>
internal sealed class BoldInput
{
    public Argument<InputPath> Series { get; } = Declare.InputArgument("series", "The 4D scan: an image, or a Bruker scan's folder.");

    public Option<double?> Repetition { get; } = RepetitionOption("by default the sidecar's, else the header's");

    public Option<SliceOrder> Order { get; } =
        Declare.Choice("--slice-order", "The order of evenly spread slices; unknown takes the sidecar's SliceTiming.", SliceOrder.Unknown);

    public SliceAxisOption Axis { get; } = new();

    public static Option<double?> RepetitionOption(string fallback) =>
        Declare.OptionalNumber("--tr", $"Seconds from one volume to the next; {fallback}.", 0.001, ScanTiming.LongestRepetitionSeconds);

    public string Path(Invocation run) => run.Get(Series);

    /// <summary>Reads the series for a step that uses every volume, and warns of those that do not belong.</summary>
    public (Series<float> Series, ScanTiming Timing) Read(Invocation run)
    {
        (Series<float> series, ScanTiming timing) = ReadUnjudged(run);
        run.Warn(SteadyState.Doubts(SteadyState.Levels(series.Frames)).Select(doubt => $"{Path(run)}: {doubt}"));
        return (series, timing);
    }

    public (Series<float> Series, ScanTiming Timing) ReadUnjudged(Invocation run)
    {
        string path = Path(run);
        ScanTiming stated = FunctionalFiles.TimingOf(path);
        SliceOrder order = run.Get(Order);
        MemoryLimit.Current.Require(MemoryEstimate.Functional(ImageFile.ReadHeader(path)));
        Series<float> series = ImageFile.ReadSeries(path).WithoutExtremes();
        ScanTiming timing = stated with
        {
            RepetitionSeconds = run.Get(Repetition) ?? stated.RepetitionSeconds,
            IsConfirmed = run.Get(Repetition) is not null,
            SliceSeconds = order == SliceOrder.Unknown ? stated.SliceSeconds : null,
            SliceOrder = order,
            SliceAxis = Axis.Get(run, path),
        };
        FunctionalFiles.CompareRepetition(path, timing, series.FrameSeconds);
        return (new Series<float>(series.Frames) { FrameSeconds = timing.RepetitionSeconds ?? series.FrameSeconds }, timing);
    }

    /// <summary>Writes a series with the sidecar that the next step needs.</summary>
    public static void Write(OutputFolder folder, string suffix, Series<float> series, ScanTiming timing)
    {
        folder.Write(suffix, series);
        FunctionalFiles.WriteTiming(folder.PathOf(suffix + ".json"), timing, series);
    }
}
