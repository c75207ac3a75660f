using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Reports.Cortex;
using Gyrus.Segmentation;

namespace Gyrus.Cli.Commands.Cortex;

/// <summary>What the cortex commands and the demo share.</summary>
internal static class CortexRun
{
    /// <summary>Runs the pipeline, writes its results, and prints where the report is.</summary>
    public static void Execute(Invocation run, OutputFolder folder, string subject, HeadScan scan, CortexOptions options)
    {
        string report = folder.PathOf("report.html");
        CortexResult result = ShowingMisfit(folder, () => CortexPipeline.Run(scan, options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);
        run.Progress.Report("Writing results");
        CortexFiles.Write(folder, result);
        folder.WriteMeasures(RunMeasures.Of(result));
        run.Progress.Report("Drawing the report");
        CortexReport.Write(report, subject, scan, result, run.Log);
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
}
