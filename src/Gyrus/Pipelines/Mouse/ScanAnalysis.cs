using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Diffusion.Connectivity;
using Gyrus.Diffusion.Models;
using Gyrus.Diffusion.Tracking;
using Gyrus.Formats;
using Gyrus.Formats.Physio;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration.InPlane;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Analyses each scan but the anatomical one on its own grid.</summary>
internal sealed class ScanAnalysis(
    FittedAnatomy anatomy, MouseAtlas atlas, MousePipelineOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
{
    /// <summary>No brain's T2 is as short as a millisecond or as long as a second, so a map's median tells its unit.</summary>
    private const float UnitBorder = 1;

    private readonly IReadOnlyList<RegionSet> nodes = options.Nodes ?? [atlas.Parental.Split()];

    /// <summary>The result, or else the reason why there is none.</summary>
    public (ScanResult? Result, UnusedScan? Unused) Try(MouseScan scan)
    {
        try
        {
            return (scan.Kind switch
            {
                MouseScanKind.Echoes => Echoes(scan),
                MouseScanKind.T2Map => GivenMap(scan),
                MouseScanKind.Diffusion => Diffusion(scan),
                _ => Functional(scan),
            }, null);
        }
        catch (InputException fault)
        {
            return (null, UnusedScan.Of(scan.Name, fault));
        }
    }

    private static SnrResult Snr(Volume<float> volume, AlignedScan aligned) => SignalToNoise.Measure(volume, new SnrOptions { Mask = aligned.Mask });

    private static (string, Volume<float>) Fitted(string name, Volume<float> map, Volume<float> positive) =>
        (name, map.Masked(positive.Above(0f), float.NaN));

    private AlignedScan Align(Volume<float> reference, bool likeT2Weighted = true) =>
        ScanAlignment.Align(reference, anatomy, likeT2Weighted, progress, cancellation);

    private ScanResult Echoes(MouseScan scan)
    {
        IReadOnlyList<double> times = EchoFiles.Times(scan.Paths, scan.EchoTimes);
        Series<float> stored = EchoFiles.Read(scan.Paths);
        AlignedScan aligned = Align(SeriesQuality.Mean(stored.Frames));
        Series<float> echoes = stored.On(aligned.Header.Corrected);
        DecayResult decay = EchoDecay.Fit(echoes, times, options.Decay with { Mask = aligned.Mask }, progress, cancellation);
        return new ScanResult(scan, aligned)
        {
            Snr = Snr(echoes.Frames[times.Index().MinBy(echo => echo.Item).Index], aligned),
            Maps = [Fitted("t2_ms", decay.Time, decay.Time)],
            Warnings = [.. aligned.Warnings, .. decay.Warnings],
        };
    }

    private ScanResult GivenMap(MouseScan scan)
    {
        AlignedScan aligned = Align(ImageFile.Read(scan.Paths[0]), likeT2Weighted: false);
        Volume<float> map = aligned.Reference.Masked(aligned.Mask);
        TensorPrimitives.Multiply(map.Data, Quantiles.Sample(map.Data, map.Above(0f).Data).Median < UnitBorder ? 1000 : 1, map.Data);
        return new ScanResult(scan, aligned) { Maps = [Fitted("t2_ms", map, map)], Warnings = aligned.Warnings };
    }

    private DiffusionScanResult Diffusion(MouseScan scan)
    {
        DiffusionScan stored = DiffusionFile.Read(scan.Paths[0], scan.Bval, scan.Bvec).Acquired();
        Shells.RequireTensor(stored.Gradients);
        AlignedScan aligned = Align(stored.MeanUnweighted());
        HeaderCorrection header = aligned.Header;
        var slices = new InPlaneMotionOptions { Mask = aligned.Mask, SliceAxis = FunctionalFiles.TimingOf(scan.Paths[0]).SliceAxis };
        InPlaneMotionResult motion = InPlaneMotion.Correct(stored.Series.On(header.Corrected), slices, progress, cancellation);
        var corrected = new DiffusionScan(motion.Corrected, stored.Gradients.Rotated(header.Matrix));

        // Each slice now lies at its mean position over all volumes, which need not be that of the b=0 volumes.
        aligned = Align(header.Restore(corrected.MeanUnweighted()));
        TrackingResult tracts = Tractography.Track(corrected, options.Tracking with { Mask = aligned.Mask }, progress, cancellation);
        TensorResult tensors = tracts.Tensors;
        (RegionSet Set, Volume<int> Labels)[] divisions = Draw(aligned);
        ConnectomeResult[] connectomes = Connectome.BuildAll(
            tracts.Tractogram,
            [.. divisions.Select(drawn => (drawn.Labels, new ConnectomeOptions { Names = drawn.Set.Labels, Fa = tensors.Fa }))],
            progress,
            cancellation);
        return new DiffusionScanResult(scan, aligned, corrected, tracts)
        {
            Snr = Snr(header.Apply(stored.Series.Frames[Shells.Unweighted(stored.Gradients)[0]]), aligned),
            Maps = [.. new[] { ("fa", tensors.Fa), ("md", tensors.Md), ("ad", tensors.Ad), ("rd", tensors.Rd) }
                .Select(map => Fitted(map.Item1, map.Item2, tensors.Md))],
            Shifts = motion.Shifts,
            Connectomes = divisions.Zip(connectomes).ToDictionary(pair => pair.First.Set.Name, pair => pair.Second),
            Warnings = [.. aligned.Warnings, .. tracts.Warnings, .. connectomes.SelectMany(connectome => connectome.Warnings)],
        };
    }

    private FunctionalScanResult Functional(MouseScan scan)
    {
        Series<float> stored = ImageFile.ReadSeries(scan.Paths[0]).WithoutExtremes();
        (ScanTiming own, ScanTiming given) = (FunctionalFiles.TimingOf(scan.Paths[0]), options.Cleaning.Timing);
        ScanTiming timing = given with
        {
            RepetitionSeconds = given.RepetitionSeconds ?? own.RepetitionSeconds,
            IsConfirmed = given.RepetitionSeconds is not null,
            SliceSeconds = given.SliceSeconds ?? (given.SliceOrder == SliceOrder.Unknown ? own.SliceSeconds : null),
            SliceAxis = given.SliceAxis ?? own.SliceAxis,
        };
        FunctionalFiles.CompareRepetition(scan.Paths[0], timing, stored.FrameSeconds);
        AlignedScan aligned = Align(SeriesQuality.Mean(stored.Frames));
        Series<float> series = stored.On(aligned.Header.Corrected);
        List<string> warnings = [.. aligned.Warnings];
        CleaningOptions settings =
            options.Cleaning with { Timing = timing, Mask = aligned.Mask, Breathing = Breaths(scan, series, timing, warnings) };
        CleaningResult cleaning = RestingState.Clean(series, settings, progress, cancellation);

        progress.Report("Correlating regions");
        Dictionary<string, ConnectivityResult> matrices = Draw(aligned).ToDictionary(
            drawn => drawn.Set.Name,
            drawn => FunctionalConnectivity.Estimate(
                RegionalSeries.Extract(
                    cleaning.Cleaned, drawn.Labels, new RegionalSeriesOptions { Names = drawn.Set.Labels, KeepAllNames = true })));
        return new FunctionalScanResult(scan, aligned, cleaning)
        {
            Snr = Snr(series.Frames[cleaning.Options.DiscardVolumes], aligned),
            Connectivity = matrices,
            Warnings = [.. warnings, .. cleaning.Warnings, .. matrices.Values.SelectMany(matrix => matrix.Series.Warnings.Concat(matrix.Warnings))],
        };
    }

    /// <summary>A bad recording does not spoil its scan.</summary>
    private static BreathingResult? Breaths(MouseScan scan, Series<float> series, ScanTiming timing, List<string> warnings)
    {
        try
        {
            return (scan.Physio ?? PhysioFile.Beside(scan.Paths[0])) is { } path ? Breathing.Analyse(PhysioFile.Read(path), series, timing) : null;
        }
        catch (InputException fault)
        {
            warnings.Add(UnusedScan.Of("the recording of breathing", fault).ToString());
            return null;
        }
    }

    /// <summary>A set of regions that all lie outside the scan has no matrix.</summary>
    private (RegionSet Set, Volume<int> Labels)[] Draw(AlignedScan aligned) =>
        [.. nodes.Zip(aligned.Draw(nodes)).Where(drawn => drawn.Second.Data.AsSpan().ContainsAnyExcept(0))];
}
