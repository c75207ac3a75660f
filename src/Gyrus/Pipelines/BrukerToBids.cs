using Gyrus.Formats.Bruker;

namespace Gyrus.Pipelines;

/// <summary>Writes a Bruker study as NIfTI files with JSON sidecars, sorted into BIDS folders by the kind of each scan.</summary>
public static class BrukerToBids
{
    /// <summary>
    /// Adds the study to a BIDS folder, replacing files of the same names, and returns the paths of the images. If another animal or
    /// study has its subject's or session's label, it gets a longer one.
    /// </summary>
    public static IReadOnlyList<string> Write(
        BrukerStudy study, string folder, BidsNaming? naming = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        using var conversion = new BrukerConversion(study, folder, naming ?? new BidsNaming(), new RunLog(), cancellation);
        return conversion.Write(claim: path => path, progress, cancellation);
    }
}
