using Gyrus.Formats.Bids;
using Gyrus.Formats.Bruker;

namespace Gyrus.Pipelines.Mouse;

/// <summary>The scans of one mouse that were made without moving it.</summary>
/// <param name="Scans">Of several anatomical scans of one kind, the best comes first.</param>
public sealed record MouseSession(params IReadOnlyList<MouseScan> Scans)
{
    /// <summary>Scans that were found, but that the pipeline has no use for or cannot read.</summary>
    public IReadOnlyList<UnusedScan> Unused { get; init; } = [];

    /// <summary>Sorts the images of a BIDS session by their suffixes.</summary>
    public static MouseSession FromBids(BidsSession session) => SessionFinder.Sort(session.Images);

    /// <summary>Converts one study into a BIDS folder, and sorts its images.</summary>
    public static MouseSession FromBruker(
        BrukerStudy study, string bidsFolder, IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        SessionFinder.Converted(study, BrukerToBids.Write(SessionFinder.Single(study), bidsFolder, null, progress, cancellation));

    /// <summary>The scans that the atlas may be fitted to, in the order to try them.</summary>
    internal IEnumerable<MouseScan> Anatomical => Scans.Where(scan => scan.Kind <= MouseScanKind.T1Weighted).OrderBy(scan => scan.Kind);

    /// <summary>The other scans, each with the word that its results go by: relax, dwi or bold, and from the second on dwi2 and so on.</summary>
    internal IEnumerable<(MouseScan Scan, string Tag, string Ordinal)> Dependent => Scans
        .Where(scan => scan.Kind is not (MouseScanKind.T2Weighted or MouseScanKind.T1Weighted)).OrderBy(scan => scan.Kind)
        .GroupBy(scan => scan.Kind switch { MouseScanKind.Diffusion => "dwi", MouseScanKind.Functional => "bold", _ => "relax" })
        .SelectMany(kind => kind.Select((scan, i) => i == 0 ? (scan, kind.Key, "") : (scan, $"{kind.Key}{i + 1}", $"_{i + 1}")));
}
