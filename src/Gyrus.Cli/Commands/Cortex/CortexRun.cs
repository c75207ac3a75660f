using Gyrus.Cli.Hosting;
using Gyrus.Cortex;
using Gyrus.Formats;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Reports;
using Gyrus.Reports.Cortex;
using Gyrus.Segmentation;
using Brain = (Gyrus.Imaging.Volume<byte> Mask, Gyrus.Segmentation.SkullStrippingResult? Stripping);

namespace Gyrus.Cli.Commands.Cortex;

/// <summary>The cortex pipeline as steps that can be resumed, for its command and the demo.</summary>
/// <param name="run">The run.</param>
/// <param name="folder">Where results go.</param>
/// <param name="read">Reads the inputs. It is called only if a step has to be done.</param>
internal sealed class CortexRun(Invocation run, OutputFolder folder, Func<(HeadScan Scan, CortexOptions Options)> read)
{
    private (HeadScan Scan, CortexOptions Options)? inputs;

    /// <summary>What each step uses of the command line, beyond what the steps before it do.</summary>
    public object? MaskUses { get; init; }

    public object? SegmentationUses { get; init; }

    public object? SurfaceUses { get; init; }

    public object? LayerUses { get; init; }

    public RecordedInput? EditedMask { get; init; }

    public RecordedInput? EditedSegmentation { get; init; }

    private HeadScan Scan => (inputs ??= Read()).Scan;

    private CortexOptions Options => (inputs ??= Read()).Options;

    /// <summary>Does the steps that are not done yet, and prints where the report is.</summary>
    public void Execute(string subject)
    {
        (StepRunner steps, string report) = (run.Steps, folder.PathOf("report.html"));
        Step<Brain> brain = steps.Run("strip", [MaskUses, EditedMask], Strip);
        Step<MgdmResult> segmentation = steps.Run("segment", [brain, SegmentationUses, EditedSegmentation], () => Segment(brain.Value));
        Step<CruiseResult[]> surfaces = steps.Run("surfaces", [segmentation, SurfaceUses], () => FindSurfaces(segmentation.Value));

        // Layering takes less time than storing its result would, so a report that is drawn again layers again.
        var hemispheres = new Lazy<Hemisphere[]>(() => CortexPipeline.Layer(surfaces.Value, Options, run.Progress, run.Cancellation));
        Step layers = steps.Run("layers", [surfaces, LayerUses], () =>
        {
            Hemisphere[] layered = hemispheres.Value;
            steps.Later(() => CortexFiles.WriteLayers(folder, layered, Scan.Grid));
        });
        steps.Run("report", [layers, subject, run.Log.Warnings], () =>
        {
            var result = new CortexResult(brain.Value.Mask, brain.Value.Stripping, segmentation.Value, hemispheres.Value, run.Log.Warnings);
            run.Progress.Report("Drawing the report");
            HtmlReport drawn = CortexReport.Of(subject, Scan, result);
            run.Progress.Report("Writing results");
            folder.WriteMeasures(RunMeasures.Of(result));
            drawn.Save(report);
        });
        run.Output.WriteLine($"The report is at {Path.GetFullPath(report)}");
    }

    /// <summary>When the atlas does not fit, draws where it landed before passing the refusal on.</summary>
    public static T ShowingMisfit<T>(OutputFolder folder, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException refusal) when (refusal.InnerException is AtlasFitException misfit)
        {
            string picture = folder.PathOf("atlas-misfit.png");
            CortexReport.MaskPicture(misfit.Image, misfit.AtlasBrain).Save(picture);
            folder.Checkpoint();
            throw new InputException($"{refusal.Message} {picture} shows where the atlas landed.");
        }
    }

    private (HeadScan Scan, CortexOptions Options) Read()
    {
        run.Progress.Report("Reading");
        (HeadScan scan, CortexOptions options) = read();
        return (scan, options with
        {
            Mask = EditedMask?.ReadMask(scan.Grid) ?? options.Mask,
            Segmentation = EditedSegmentation is null ? options.Segmentation : ImageFile.ReadLabels(EditedSegmentation.Path),
        });
    }

    private Brain Strip()
    {
        Brain brain = ShowingMisfit(folder, () => CortexPipeline.Strip(Scan, Options, run.Progress, run.Cancellation));
        run.Warn(brain.Stripping?.Warnings ?? []);
        run.Steps.Later(() => CortexFiles.Write(folder, Scan, brain.Mask, insists: false));
        return brain;
    }

    private MgdmResult Segment(Brain brain)
    {
        MgdmResult result = ShowingMisfit(folder, () => CortexPipeline.Segment(Scan, brain, Options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);
        run.Steps.Later(() => CortexFiles.Write(folder, result, Scan.Grid));
        return result.ForLaterSteps();
    }

    private CruiseResult[] FindSurfaces(MgdmResult segmentation)
    {
        CruiseResult[] surfaces = CortexPipeline.FindSurfaces(Scan, segmentation, Options, run.Progress, run.Cancellation);
        run.Warn(CortexPipeline.Doubts(Scan, segmentation, surfaces));
        run.Steps.Later(() => CortexFiles.Write(folder, surfaces, Scan.Grid));
        return [.. surfaces.Select(side => side.ForLaterSteps())];
    }
}
