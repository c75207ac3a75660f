using Gyrus.Atlases;
using Gyrus.Intensity;
using Gyrus.Rodent;
using Gyrus.Rodent.Lesions;
using Gyrus.Rodent.Tables;

namespace Gyrus.Pipelines.Mouse;

/// <summary>What <see cref="MousePipeline.Run"/> found.</summary>
public sealed class MouseSessionResult
{
    private readonly IReadOnlyList<(ScanResult Result, string Ordinal)> scans;

    internal MouseSessionResult(
        MouseLabelResult labels, FittedAnatomy anatomy, IReadOnlyList<(ScanResult, string)> scans, IReadOnlyList<UnusedScan> unused)
    {
        (Anatomy, Snr, this.scans, Unused) = (labels, anatomy.Snr, scans, unused);
        RegionSet sides = labels.Atlas.Detailed.Split();
        Lesion = labels.Brain.Lesion is { } lesion ? LesionVolume.MeasureBySide(lesion, labels.Labels(sides), sides.Labels) : null;
    }

    /// <summary>The atlas on the anatomical scan.</summary>
    public MouseLabelResult Anatomy { get; }

    /// <summary>The anatomical scan's SNR.</summary>
    public SnrResult Snr { get; }

    /// <summary>The size of the lesion, if one was given.</summary>
    public LesionVolume? Lesion { get; }

    /// <summary>The other scans; some are a <see cref="DiffusionScanResult"/> or a <see cref="FunctionalScanResult"/>.</summary>
    public IReadOnlyList<ScanResult> Scans => [.. scans.Select(scan => scan.Result)];

    /// <summary>The scans that were left out, with their reasons.</summary>
    public IReadOnlyList<UnusedScan> Unused { get; }

    /// <summary>Each region's volume and lesion on the anatomical scan, and the mean of each map on that map's grid.</summary>
    public RegionTable Table(RegionSet regions) => scans.Aggregate(
        SessionTables.OfAnatomy(regions, Anatomy.Labels(regions), Anatomy.Brain.Lesion),
        (table, scan) => table.With(SessionTables.Means(regions, scan.Result.Aligned.Labels(regions), scan.Result, scan.Ordinal)));
}
