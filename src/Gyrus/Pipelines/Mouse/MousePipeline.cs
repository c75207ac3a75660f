using Gyrus.Atlases;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>From the scans of a mouse to atlas labels, tables by region and connectivity, after AIDAmri (Pallast et al. 2019).</summary>
public static class MousePipeline
{
    /// <summary>Fits the atlas to the anatomical scan, and analyses the others. Those that cannot be used are listed in the result.</summary>
    /// <exception cref="InputException">There is no anatomical scan that the atlas fits.</exception>
    public static MouseSessionResult Run(
        MouseSession session,
        MouseAtlas atlas,
        MousePipelineOptions? options = null,
        IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new MousePipelineOptions();
        (MouseLabelResult labels, FittedAnatomy anatomy) = AnatomyStep.Run(session, atlas, options.Anatomy, progress, cancellation);
        var analysis = new ScanAnalysis(anatomy, atlas, options, progress, cancellation);
        (List<(ScanResult, string)> results, List<UnusedScan> unused) = ([], [.. session.Unused, .. anatomy.Unused]);
        foreach ((MouseScan scan, _, string ordinal) in session.Dependent)
        {
            (ScanResult? result, UnusedScan? fault) = analysis.Try(scan);
            results.AddRange(result is null ? [] : [(result, ordinal)]);
            unused.AddRange(fault is null ? [] : [fault]);
        }

        return new MouseSessionResult(labels, anatomy, results, unused);
    }
}
