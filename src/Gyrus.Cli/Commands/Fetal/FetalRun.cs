using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Reports;
using Gyrus.Reports.Fetal;

namespace Gyrus.Cli.Commands.Fetal;

/// <summary>The steps shared by the commands that reconstruct. Each writes its files, and draws its part of one report.</summary>
internal sealed class FetalRun(Invocation run, OutputFolder folder, string subject)
{
    private readonly string reportPath = folder.PathOf("report.html");

    /// <param name="uses">What the stacks and the options come from.</param>
    /// <param name="read">Reads the stacks.</param>
    /// <param name="options">The settings.</param>
    /// <param name="volumePath">Where the volume goes.</param>
    public Step<Reconstructed> Reconstruct(object[] uses, Func<IReadOnlyList<FetalStack>> read, ReconstructionOptions options, string volumePath) =>
        run.Steps.Run("reconstruct", uses, () =>
        {
            run.Steps.Later(Plots.WarmUp);
            IReadOnlyList<FetalStack> stacks = read();
            FetalOutputs.Claim(folder, stacks.Count);
            ReconstructionResult result = FetalReconstruction.Reconstruct(stacks, options, run.Progress, run.Cancellation);
            run.Warn(result.Warnings);
            run.Steps.Later(() => FetalOutputs.Write(folder, volumePath, result));
            run.Progress.Report("Drawing the reconstruction");
            return new Reconstructed(
                result.Volume, result.Mask, stacks.Any(stack => stack.Mask is not null), [.. RunMeasures.Of(result)],
                new HtmlReport("").Reconstruction(stacks, result));
        });

    /// <param name="uses">What the plan comes from.</param>
    /// <param name="read">Reads the plan.</param>
    /// <param name="reconstruction">The brain.</param>
    /// <param name="editedMask">Its mask, if that was edited.</param>
    public Step<Upright> Orient(object? uses, Func<OrientationPlan> read, Step<Reconstructed> reconstruction, RecordedInput? editedMask) =>
        run.Steps.Run("orient", [reconstruction, editedMask, uses], () =>
        {
            Reconstructed found = reconstruction.Value;
            Volume<byte>? mask = editedMask?.ReadMask(found.Volume.Grid) ?? (found.HasBrainMask ? found.Mask : null);
            (UprightBrain brain, IReadOnlyList<string> warnings) = read().Run(found.Volume, mask, run.Progress, run.Cancellation);
            run.Warn(warnings);
            run.Steps.Later(() => brain.Write(folder));
            run.Progress.Report("Drawing the upright brain");
            return new Upright(
                brain.Image, brain.Mask, brain.Match?.Score ?? double.NaN, brain.Labels, brain.LabelNames, new HtmlReport("").Orientation(brain));
        });

    /// <summary>The part of the report that shows the edits of the brain's mask and of the upright labels.</summary>
    public static HtmlReport Edits(Reconstructed brain, Upright? upright, RecordedInput? mask, RecordedInput? labels)
    {
        var part = new HtmlReport("");
        if (mask is not null)
        {
            part.EditedMask(Path.GetFileName(mask.Path), brain.Volume, mask.ReadMask(brain.Volume.Grid));
        }

        return labels is null || upright is null
            ? part
            : part.EditedLabels(Path.GetFileName(labels.Path), upright.Image, ImageFile.ReadLabels(labels.Path), upright.LabelNames);
    }

    /// <summary>The last step: the report, from the parts that others drew.</summary>
    public void Report(object?[] uses, Func<IEnumerable<HtmlReport?>> parts) => run.Steps.Run("report", [uses, subject, run.Log.Warnings], () =>
    {
        var report = new HtmlReport("Fetal reconstruction", subject);
        parts().OfType<HtmlReport>().ToList().ForEach(part => report.Include(part));
        run.Progress.Report("Writing results");
        report.Warnings(run.Log.Warnings).Save(reportPath);
    });

    /// <summary>What later steps need of the reconstruction.</summary>
    internal sealed record Reconstructed(Volume<float> Volume, Volume<byte> Mask, bool HasBrainMask, Measure[] Measures, HtmlReport Part);

    /// <summary>What later steps need of the upright brain.</summary>
    internal sealed record Upright(
        Volume<float> Image, Volume<byte>? Mask, double Fit, Volume<int>? Labels, IReadOnlyList<Label> LabelNames, HtmlReport Part);
}
