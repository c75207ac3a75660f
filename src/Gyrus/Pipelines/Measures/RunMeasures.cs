using Gyrus.Fetal;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Pipelines.Measures;

/// <summary>The measures of the cortex and the fetal pipeline.</summary>
internal static class RunMeasures
{
    public const string Quality = "quality";
    private const double CubicMillimetresPerMillilitre = 1000;

    public static IEnumerable<Measure> Of(CortexResult result) =>
    [
        new(Quality, "head_fit", result.Stripping is { WasStripped: false } head ? head.FitScore : double.NaN, Worse.Low),
        new(Quality, "brain_fit", result.Segmentation.FitScore, Worse.Low),
        .. result.Checks.Where(check => check.Column is not null)
            .Select(check => new Measure(Quality, check.Column!, check.Value, check.Most is null ? Worse.Low : Worse.High)),
        new("volume_ml", "brain_mask", Millilitres(result.Mask, (byte)1)),
        .. result.Hemispheres.Select(side => new Measure("volume_ml", $"{side.Name}_cortex", Millilitres(side.Surfaces.Cortex, (byte)1))),
        .. result.Hemispheres.Select(side => new Measure("thickness_mm", $"{side.Name}_median", side.Thickness.Median)),
    ];

    public static IEnumerable<Measure> Of(ReconstructionResult result)
    {
        SliceOutcome[] slices = [.. result.Slices.Where(slice => slice.HasBrain)];
        return
        [
            new(Quality, "stacks", slices.DistinctBy(slice => slice.Stack).Count(), Worse.Neither),
            new(Quality, "slice_correlation", Quantiles.Of(slices.Select(slice => (float)slice.Correlation)).Median, Worse.Low),
            new(Quality, "kept_slice_share", (double)slices.Count(slice => !slice.IsRejected) / slices.Length, Worse.Low),
        ];
    }

    /// <summary>The measures of a fetal brain, whose mask and labels may have been edited.</summary>
    public static IEnumerable<Measure> Of(Volume<byte> mask, double templateFit, Volume<int>? labels, IReadOnlyList<Label> names) =>
    [
        new(Quality, "template_fit", templateFit, Worse.Low),
        new("volume_ml", "brain_mask", Millilitres(mask, (byte)1)),
        .. labels is null
            ? []
            : names.Where(label => label.Id != 0).Select(label => new Measure("tissue_ml", label.Name, Millilitres(labels, label.Id))),
    ];

    private static double Millilitres<T>(Volume<T> labels, T label)
        where T : unmanaged, IEquatable<T> => labels.Data.AsSpan().Count(label) * labels.Grid.VoxelVolume / CubicMillimetresPerMillilitre;
}
