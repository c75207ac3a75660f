using System.Globalization;
using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Matlab;
using Gyrus.Formats.Tables;
using Gyrus.Functional;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>The files of resting-state fMRI, named alike by the commands and the pipelines.</summary>
internal static class FunctionalFiles
{
    /// <summary>Two shots to a volume, less some room for rounding.</summary>
    private const double LeastShots = 1.9;

    /// <summary>What an image's sidecar, or a Bruker or DICOM folder, says of its timing.</summary>
    public static ScanTiming TimingOf(string image)
    {
        var sidecar = Sidecar.Beside(image);
        (string? direction, double[]? times) = (sidecar?.Text("SliceEncodingDirection"), sidecar?.Numbers("SliceTiming"));
        return new ScanTiming
        {
            RepetitionSeconds = sidecar?.Number("RepetitionTime"),
            SliceSeconds = times is not { Length: > 0 } ? null : direction is [_, '-'] ? [.. Enumerable.Reverse(times)] : times,
            SliceAxis = direction is [>= 'i' and <= 'k' and var letter, ..] ? letter - 'i' : null,
        };
    }

    /// <summary>Warns if the header holds a multiple of the sidecar's repetition time, as when the sidecar's is that of one segment.</summary>
    public static void CompareRepetition(string image, ScanTiming timing, double headerSeconds)
    {
        // A header's 1 is the default of programs that know no better.
        if (!timing.IsConfirmed && headerSeconds is not 1 and <= ScanTiming.LongestRepetitionSeconds
            && headerSeconds > LeastShots * timing.RepetitionSeconds)
        {
            InputWarnings.Raise(
                image,
                $"the sidecar's RepetitionTime of {timing.RepetitionSeconds:G4} s is used, but the header has {headerSeconds:G4} s between "
                    + "volumes. If the first is the time of one shot, give the second with --tr.");
        }
    }

    /// <summary>Writes a sidecar with as much of the timing as is known.</summary>
    public static void WriteTiming(string path, ScanTiming timing, Series<float> series)
    {
        JsonArray? times = timing.SliceSeconds is { } seconds ? [.. seconds.Select(time => JsonValue.Create(time))] : null;
        (string Key, JsonNode? Value)[] entries =
        [
            ("RepetitionTime", series.FrameSeconds > 0 ? series.FrameSeconds : null),
            ("SliceTiming", times),
            ("SliceEncodingDirection", timing.SliceAxis is { } axis ? $"{(char)('i' + axis)}" : null),
        ];
        JsonFile.Write(path, new JsonObject(entries.Where(entry => entry.Value is not null).ToDictionary()));
    }

    /// <summary>The images get the header <paramref name="stored"/>, if the series was cleaned under a corrected one.</summary>
    public static void WriteCleaning(this OutputFolder output, CleaningResult cleaning, Grid? stored = null)
    {
        stored ??= cleaning.Cleaned.Grid;
        output.Write("cleaned", cleaning.Cleaned.On(stored));
        output.Write("mean", new Volume<float>(stored, cleaning.Mean.Data));
        output.Write("tsnr", new Volume<float>(stored, cleaning.TemporalSnr.Data));
        if (cleaning.Regressors.Count > 0)
        {
            RegressorTable.Write(output.PathOf("regressors.tsv"), cleaning.Regressors);
        }

        if (cleaning.Options.Breathing is { } breathing)
        {
            output.WriteBreaths(breathing);
        }
    }

    public static void WriteBreaths(this OutputFolder output, BreathingResult breathing) =>
        TableWriter.Write(output.PathOf("breaths.tsv"), ["peak_seconds"], breathing.PeakSeconds.Select(peak => new object[] { peak }));

    /// <summary>FSLNets scales a subject by the spread of all its values, so there a region without signal is 0, not NaN.</summary>
    public static void WriteTimeSeries(this OutputFolder output, RegionalSeries series)
    {
        TableWriter.Write(output.PathOf("timeseries.tsv"), Headings(series), RowsOf(series.Values));
        WritePlain(output.PathOf("timeseries.txt"), WithoutMissing(series.Values));
        TableWriter.Write(
            output.PathOf("timeseries-regions.tsv"),
            ["index", "name", "color", "voxels"],
            series.Regions.Select((region, i) => new object[] { region.Id, region.Name, $"#{region.Colour:x6}", series.VoxelCounts[i] }));
    }

    /// <summary>Writes the matrices, and the time courses if they were extracted from an image.</summary>
    public static void WriteConnectivity(this OutputFolder output, ConnectivityResult result)
    {
        if (result.Series.VoxelCounts.Count > 0)
        {
            output.WriteTimeSeries(result.Series);
        }

        string[] names = Headings(result.Series);
        (string Name, double[,] Values)[] matrices = [("r", result.Correlation), ("z", result.FisherZ), ("partial", result.Partial)];
        foreach ((string name, double[,] values) in matrices)
        {
            TableWriter.Write(
                output.PathOf($"connectivity-{name}.csv"), names.Prepend("region"), RowsOf(values).Select((row, i) => row.Prepend(names[i])));
            WritePlain(output.PathOf($"connectivity-{name}.txt"), values);
        }

        double[,] z = WithoutMissing(result.FisherZ);
        MatFile.Write(output.PathOf("connectivity.mat"), [
            .. matrices.Select(matrix => (matrix.Name, (object)matrix.Values)),
            ("netmat", Rows.Table(1, z.Length, (_, cell) => z[cell / names.Length, cell % names.Length])),
            ("timeseries", WithoutMissing(result.Series.Values)),
            ("tr", (double[])[result.Series.FrameSeconds]),
            ("shrinkage", (double[])[result.Shrinkage]),
            ("ids", result.Regions.Select(region => (double)region.Id).ToArray()),
            ("names", names),
        ]);
    }

    /// <summary>A heading that is a bare number would be read back as data.</summary>
    private static string[] Headings(RegionalSeries series) =>
        [.. series.Regions.Select(region => region.Name.Length == 0 || NumberText.IsNumber(region.Name) ? $"region {region.Id}" : region.Name)];

    private static double[,] WithoutMissing(double[,] values) =>
        Rows.Table(values.GetLength(0), values.GetLength(1), (row, column) => double.IsNaN(values[row, column]) ? 0 : values[row, column]);

    private static IEnumerable<IEnumerable<object?>> RowsOf(double[,] values) => Enumerable.Range(0, values.GetLength(0))
        .Select(row => Enumerable.Range(0, values.GetLength(1)).Select(column => (object?)values[row, column]));

    /// <summary>Numbers and blanks only, as MATLAB's load and NumPy's loadtxt take them.</summary>
    private static void WritePlain(string path, double[,] values) => AtomicFile.WriteText(path, string.Concat(RowsOf(values).Select(row =>
        string.Join(' ', row.Select(value => ((double)value!).ToString("G9", CultureInfo.InvariantCulture))) + "\n")));
}
