using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion;
using Gyrus.Diffusion.Correction;
using Gyrus.Diffusion.Models;
using Gyrus.Diffusion.Tracking;
using Gyrus.Formats;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Pipelines;
using Gyrus.Registration;
using Gyrus.Reports;
using Gyrus.Reports.Diffusion;

namespace Gyrus.Cli.Commands.Diffusion;

/// <summary>The diffusion options of the fetal pipeline, and the wiring of its steps: correction, registration and tracking.</summary>
internal sealed class FetalDiffusion : IOptionSet
{
    /// <summary>How far a brain is assumed to have strayed between the anatomical and the diffusion scan, if the latter has no mask.</summary>
    private const double StrayMillimetres = 6;

    private readonly Option<InputPath?> dwi = Declare.OptionalInput("--dwi", "A diffusion scan to correct, register to the anatomy and track.");
    private readonly Option<InputPath?> bval = Declare.OptionalInput("--bval", "Its b-values; by default those in or beside it.");
    private readonly Option<InputPath?> bvec = Declare.OptionalInput("--bvec", "Its directions; by default those in or beside it.");
    private readonly Option<InputPath?> mask =
        Declare.OptionalInput("--dwi-mask", "The brain in its b=0 volume; by default where the stacks have it.");
    private readonly Option<int> count =
        Declare.Number("--streamlines", "Streamlines to trace through it with the particle filter.", 5000, 1, 100_000_000);

    public IEnumerable<Option> Options => [dwi, bval, bvec, mask, count];

    /// <summary>The diffusion scan's path; null if there is none.</summary>
    public string? ScanPath(Invocation run) => run.Get(dwi)?.Path ?? (Options.FirstOrDefault(run.WasGiven) is { } stray
        ? throw new InputException(stray.Name, "this belongs to a diffusion scan, so give --dwi too.")
        : null);

    /// <summary>Reads and checks the files, so that a fault in them shows before any long work. Null without a diffusion scan.</summary>
    public Inputs? Read(Invocation run)
    {
        if (ScanPath(run) is not { } path)
        {
            return null;
        }

        DiffusionScan scan = DiffusionFile.Read(path, run.Get(bval)?.Path, run.Get(bvec)?.Path).Acquired();
        Volume<byte>? brain = run.Get(mask) is { } maskPath ? InputFile.Guard(maskPath, () => scan.BrainMask(ImageFile.ReadMask(maskPath))) : null;
        _ = InputFile.Guard(path, () => new TensorDesign(scan.Gradients));
        return new Inputs(path, scan, brain);
    }

    /// <summary>Does the steps that are not done yet. The last one holds their part of the report.</summary>
    /// <param name="run">The run.</param>
    /// <param name="read">Gives what <see cref="Read"/> does.</param>
    /// <param name="folder">Where results go.</param>
    /// <param name="scannerMask">The brain in the scanner's world, as the stacks saw it, and what it comes from.</param>
    /// <param name="anatomy">The image whose frame the results take with its brain, and what they come from.</param>
    public Step<HtmlReport> Run(
        Invocation run, Func<Inputs> read, OutputFolder folder, (object?[] Uses, Func<Volume<byte>> Get) scannerMask,
        (object?[] Uses, Func<(Volume<float> Image, Volume<byte>? Mask)> Get) anatomy)
    {
        if (!run.WasGiven(mask))
        {
            run.Warn("without --dwi-mask the brain is taken to lie where the stacks have it; look at the diffusion pictures in the report.");
        }

        Step<Corrected> corrected = run.Steps.Run(
            "dwi-correct", [Options.Except([count]), run.WasGiven(mask) ? null : scannerMask.Uses],
            () => Correct(run, read(), folder, scannerMask.Get));
        RecordedInput? editedBrain = folder.Edited("corrected-mask");
        Step<AlignmentResult> aligned = run.Steps.Run("dwi-register", [corrected, editedBrain, anatomy.Uses], () =>
        {
            (DiffusionScan scan, (Volume<float> image, Volume<byte>? region)) = (corrected.Value.Scan, anatomy.Get());
            Volume<byte> brain = editedBrain?.ReadMask(scan.Series.Grid) ?? corrected.Value.Mask;
            var alignment = new AlignmentOptions { Mask = brain, AnatomyMask = region, Search = OrientationSearch.All };
            AlignmentResult result = DiffusionAlignment.ToAnatomy(scan, image, alignment, run.Progress, run.Cancellation);
            run.Warn(result.Registration.Warnings);
            run.Steps.Later(() => folder.WriteAlignment(result));
            return result;
        });
        RecordedInput? editedRegion = folder.Edited("registered-mask");
        return run.Steps.Run("dwi-track", [aligned, editedRegion, count], () =>
        {
            Volume<byte> region = editedRegion?.ReadMask(aligned.Value.Mask.Grid) ?? aligned.Value.Mask;
            (TrackingResult tracts, Picture figure) = Track(run, aligned.Value.Scan, region, folder);
            return new HtmlReport("").Include(corrected.Value.Part).InAnatomy(anatomy.Get().Image, aligned.Value, tracts, figure);
        });
    }

    private static Corrected Correct(Invocation run, Inputs inputs, OutputFolder folder, Func<Volume<byte>> scannerMask)
    {
        Volume<byte> brain = inputs.Mask ?? scannerMask().NearestOn(inputs.Scan.Series.Grid).Dilate(StrayMillimetres);
        var correction = new CorrectionOptions { Mask = brain, SliceAxis = SliceAxisOption.FromSidecar(inputs.Path) };
        CorrectionResult result =
            InputFile.Guard(inputs.Path, () => DiffusionCorrection.Correct(inputs.Scan, correction, run.Progress, run.Cancellation));
        run.Steps.Later(() => folder.WriteCorrection(result));

        // Axes are judged in the scan's own voxels, since after the turn to the anatomy a fault is no longer a plain flip or swap.
        run.Warn([.. result.Warnings, .. GradientCheck.Run(result.Scan, result.Mask, null, run.Cancellation).Warnings]);
        return new Corrected(result.Scan, result.Mask, new HtmlReport("").Correction(inputs.Scan, result));
    }

    private (TrackingResult Tracts, Picture Figure) Track(Invocation run, DiffusionScan scan, Volume<byte> region, OutputFolder folder)
    {
        var tracking = new TrackingOptions { Mask = region, Count = run.Get(count), CheckGradients = false };
        TrackingResult tracts = Tractography.Track(scan, tracking, run.Progress, run.Cancellation);
        var figure = new TractFigure(tracts.Tensors.Fa);
        TractogramFile.Write(folder.PathOf("tracts.tck"), figure.Watch(tracts.Tractogram));
        run.Progress.Report("Writing the diffusion results");
        folder.Write("probability", tracts.ConnectionMap());
        folder.WriteTensors(tracts.Tensors);
        run.Warn(tracts.Warnings);
        return (tracts, figure.Render());
    }

    internal sealed record Inputs(string Path, DiffusionScan Scan, Volume<byte>? Mask);

    private sealed record Corrected(DiffusionScan Scan, Volume<byte> Mask, HtmlReport Part);
}
