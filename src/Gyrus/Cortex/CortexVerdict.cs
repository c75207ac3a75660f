using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Cortex;

/// <summary>Tells a cortex that a brain could have from one that has failed, and names the cause. Lengths are a human's.</summary>
internal static class CortexVerdict
{
    /// <summary>The range of a hemisphere's median thickness, from the very old to young children, and the most that the two differ, in mm.</summary>
    private const double ThinnestMedian = 1.9, ThickestMedian = 3.5, LargestThicknessDifference = 0.15;

    private const double LargestVolumeRatio = 1.25;

    /// <summary>In degrees, as <see cref="Placement.Roughness"/> measures it.</summary>
    private const double Roughest = 20;

    /// <summary>The least step from grey to white matter, in standard deviations of the noise.</summary>
    private const double LeastContrastToNoise = 6;

    /// <summary>The longest side of a voxel, and the widest edge between grey and white matter, that resolve a cortex, in mm.</summary>
    private const double ThickestSlice = 1.4, WidestEdge = 1.4;

    /// <summary>The scan's faults, which are the likeliest causes, and then the result's.</summary>
    /// <param name="scan">The scan's own grid.</param>
    /// <param name="quality">Its blur, and its noise before any was removed.</param>
    /// <param name="atlas">What the limits are scaled to.</param>
    /// <param name="left">The left cortex.</param>
    /// <param name="right">The right cortex.</param>
    public static Check[] Of(Grid scan, ScanQuality quality, AtlasScale atlas, CruiseResult left, CruiseResult right)
    {
        double slice = scan.Spacing.Largest, contrast = 1 / quality.RawNoise, roughness = Math.Max(left.Roughness, right.Roughness);
        double[] medians = [left.CortexThickness.Median, right.CortexThickness.Median];
        double unit = Math.Max(atlas.Unit, atlas.Voxel);
        double difference = Math.Abs(medians[0] - medians[1]);
        int[] volumes = [left.Cortex.Data.AsSpan().Count((byte)1), right.Cortex.Data.AsSpan().Count((byte)1)];
        double ratio = (double)volumes.Max() / volumes.Min();
        return
        [
            new("slice_mm", "Longest side of a voxel (mm)", slice, null, ThickestSlice * unit,
                $"the slices are {slice:F1} mm thick, too thick to resolve the cortex; its thickness is not reliable. Use a scan of about 1 mm."),
            new("edge_width_mm", "Blur of the white matter's edge (mm)", quality.EdgeWidth, null, WidestEdge * unit,
                $"the scan is blurred (the white matter's edge has a width of {quality.EdgeWidth:F1} mm), as by motion or resampling; "
                + "the thickness is not reliable."),
            new("contrast_to_noise", "Contrast of grey and white matter to noise", contrast, LeastContrastToNoise, null,
                $"grey and white matter differ by only {contrast:F1} times the noise, so the white surface is uncertain; "
                + "check that the scan is T1-weighted, or average repeated scans."),
            new("roughness_degrees", "Roughness of the white matter (°)", roughness, null, Roughest,
                $"the white surface is rough ({roughness:F0}° between neighbours, where a good scan has under {Roughest}°), "
                + "so it follows noise or artefacts; check the scan for motion."),
            .. medians.Zip(atlas.IsHuman ? ["left", "right"] : Array.Empty<string>(), (median, side) => new Check(
                null, $"Median thickness, {side} (mm)", median, ThinnestMedian, ThickestMedian,
                $"the {side} cortex has a median thickness of {median:F2} mm, where people have {ThinnestMedian} to {ThickestMedian} mm; "
                + "check the outlines, the scan's contrast and the header's voxel sizes.")),
            new("thickness_asymmetry_mm", "Difference of the two (mm)", difference, null, LargestThicknessDifference * unit,
                $"the hemispheres differ by {difference:F2} mm in median thickness; check the outlines, and the scan for uneven contrast."),
            new("volume_asymmetry", "Larger cortex to smaller", ratio, null, LargestVolumeRatio,
                $"one hemisphere has only {1 / ratio:P0} of the other's cortex; check the mask and the segmentation."),
        ];
    }

    /// <summary>One measure and its limits.</summary>
    /// <param name="Column">Its name among the run's measures of quality, if it is one.</param>
    /// <param name="Title">Its name for people.</param>
    /// <param name="Value">What was measured.</param>
    /// <param name="Least">The least that is good, if there is one.</param>
    /// <param name="Most">The most.</param>
    /// <param name="Warning">What to say if the value is beyond them.</param>
    internal sealed record Check(string? Column, string Title, double Value, double? Least, double? Most, string Warning)
    {
        public bool Holds => Value >= (Least ?? double.NegativeInfinity) && Value <= (Most ?? double.PositiveInfinity);
    }
}
