using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Numerics;
using static System.FormattableString;

namespace Gyrus.Reports.Functional;

/// <summary>The resting-state sections of reports. Warnings are left to the caller.</summary>
internal static class FunctionalReport
{
    public static HtmlReport Cleaning(this HtmlReport report, CleaningResult result, string heading = "fMRI: motion and breathing")
    {
        var snr = Quantiles.Sample(result.TemporalSnr.Data, result.Tissue.Data);
        report.Section(
            heading,
            Invariant($"{result.Cleaned.Frames.Count} volumes, {result.Cleaned.FrameSeconds:G4} s apart, keep {result.DegreesOfFreedom} ")
                + Invariant($"degrees of freedom. The median temporal SNR is {snr.Median:F0}."));
        if (snr[0.98] > 0)
        {
            var overlay = new ScalarOverlay(result.TemporalSnr.Masked(result.Tissue, float.NaN), 0, snr[0.98], "temporal SNR");
            report.Figure(
                new SliceFigure(result.Mean) { Region = result.Tissue, SlicesPerPlane = 3, Overlays = [overlay] }.Render(PictureFormat.Jpeg),
                "Temporal SNR after the regression and before smoothing.");
        }

        if (result.Shifts.Count > 0)
        {
            report.Figure(
                FunctionalFigures.Motion(result.Shifts),
                "In-plane motion: the mean and spread over each volume's slices. The largest mean shift is "
                    + Invariant($"{RestingState.MeanShifts(result.Shifts).Max():G2} mm."));
        }

        report.Figure(FunctionalFigures.Change(result), "DVARS. Spikes that are left after the regression mark volumes to distrust.");
        return result.Options.Breathing is { } breathing
            ? report.Paragraph(Summary(breathing))
                .Figure(FunctionalFigures.Breaths(breathing), "The first breaths. Each should have one peak.")
                .Figure(FunctionalFigures.BreathingRate(breathing), "A jump to half or twice the rate marks a missed or a false peak.")
            : report.Paragraph("No recording of breathing was used.");
    }

    public static HtmlReport Connectivity(this HtmlReport report, ConnectivityResult result, string heading = "fMRI: connectivity") => report
        .Section(heading, $"{result.Regions.Count} regions over {result.Series.Volumes} volumes. Regions without signal are grey.")
        .Figure(FunctionalFigures.Matrix(result.Correlation, result.Regions, "r"), "Correlation.")
        .Figure(
            FunctionalFigures.Matrix(result.Partial, result.Regions, "partial r"),
            Invariant($"Partial correlation, with a shrinkage of {result.Shrinkage:G2}."))
        .Figure(CircleGraph.Render(result.Correlation, result.Regions, "r"), "The strongest correlations.");

    public static string Summary(BreathingResult breathing) =>
        Invariant($"{breathing.PeakSeconds.Count} breaths, {breathing.BreathsPerMinute:F0} a minute. The scan starts {-breathing.StartSeconds:F3} s ")
        + $"into the recording, after {breathing.DummyVolumes} dummy scans; "
        + $"{breathing.MissingTriggers} trigger pulses are missing and {breathing.ExtraTriggers} are extra.";
}
