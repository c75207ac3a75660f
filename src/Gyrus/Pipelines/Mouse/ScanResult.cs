using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Pipelines.Mouse;

/// <summary>What was found in a scan other than the anatomical one. Its volumes lie in the corrected world of <see cref="Aligned"/>.</summary>
public class ScanResult
{
    internal ScanResult(MouseScan scan, AlignedScan aligned) => (Scan, Aligned) = (scan, aligned);

    /// <summary>The scan's files.</summary>
    public MouseScan Scan { get; }

    /// <summary>Where it lies, with its mask and labels.</summary>
    public AlignedScan Aligned { get; }

    /// <summary>The SNR of the first echo, b=0 volume or time point; null for a given map.</summary>
    public SnrResult? Snr { get; internal init; }

    /// <summary>The maps that are tabulated: t2_ms, or fa with md, ad and rd in mm²/s. They are NaN where nothing was fitted.</summary>
    public IReadOnlyList<(string Name, Volume<float> Map)> Maps { get; internal init; } = [];

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
