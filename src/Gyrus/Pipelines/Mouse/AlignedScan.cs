using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Where a scan lies against the session's anatomical one. All volumes lie on the scan's own voxels, in its corrected world.</summary>
public sealed class AlignedScan
{
    internal AlignedScan(HeaderCorrection header, Volume<float> reference, Affine toAnatomy, FittedAnatomy anatomy)
    {
        var pull = new AffineTransform(toAnatomy);
        (Header, Reference, ToAnatomy, ToAtlas) = (header, reference, toAnatomy, pull.Then(anatomy.ToAtlas));
        Mask = Resampler.ResampleMask(anatomy.Brain.Mask, pull, reference.Grid);
        Lesion = anatomy.Brain.Lesion is { } lesion ? Resampler.ResampleMask(lesion, pull, reference.Grid) : null;
    }

    /// <summary>The anatomical scan's correction, carried over to this scan's header.</summary>
    public HeaderCorrection Header { get; }

    /// <summary>The volume that was registered: a mean over time, over echoes or over b=0 volumes, or a given map.</summary>
    public Volume<float> Reference { get; }

    /// <summary>Maps points of this scan to the anatomical scan.</summary>
    public Affine ToAnatomy { get; }

    /// <summary>Maps points of this scan to the atlas: <see cref="ToAnatomy"/>, and then the anatomical scan's deformation.</summary>
    public Transform ToAtlas { get; }

    /// <summary>The brain.</summary>
    public Volume<byte> Mask { get; }

    /// <summary>The lesion, if one was given.</summary>
    public Volume<byte>? Lesion { get; }

    /// <summary>How well the two scans match, from 0 to 1.</summary>
    public double FitScore { get; internal init; }

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Regions of the atlas on this scan's grid.</summary>
    public Volume<int> Labels(RegionSet regions) => Draw([regions])[0];

    internal Volume<int>[] Draw(IReadOnlyList<RegionSet> sets) => RegionSet.DrawAll(sets, Mask.Grid, ToAtlas, Mask);
}
