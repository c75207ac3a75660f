using Gyrus.Atlases;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Rodent;
using Gyrus.Rodent.Anatomy;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Fits the atlas to the first anatomical scan of a session that it fits.</summary>
internal static class AnatomyStep
{
    public static (MouseLabelResult Labels, FittedAnatomy Anatomy) Run(
        MouseSession session, MouseAtlas atlas, MouseOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        MouseScan[] candidates = [.. session.Anatomical];
        List<UnusedScan> unused = [];
        InputException? first = null;
        foreach ((int index, MouseScan scan) in candidates.Index())
        {
            try
            {
                // The atlas is made ready while the scan is read.
                Lazy<Volume<float>> reading = SideJob.Start(() => Read(scan));
                _ = AtlasModel.Of(atlas);
                Volume<float> image = reading.Value;
                MouseStripResult brain = MouseBrain.Strip(image, atlas, OnScale(options, image.Grid), progress, cancellation);
                Lazy<SnrResult> snr = SideJob.Start(() => SignalToNoise.Measure(brain.Header.Apply(image), new SnrOptions { Mask = brain.Mask }));
                MouseLabelResult fit = MouseBrain.FitAtlas(brain, atlas, progress, cancellation);
                unused.AddRange(candidates.Skip(index + 1).Where(other => other.Kind != MouseScanKind.Echoes)
                    .Select(other => new UnusedScan(other.Name, $"the atlas is fitted to {scan.Name} instead.", IsFault: false)));
                var anatomy = new FittedAnatomy(scan.Name, scan.Kind, fit.Brain, fit.ToAtlas, fit.FromAtlas, fit.FitScore)
                {
                    Snr = snr.Value,
                    Unused = unused,
                };
                return (fit, anatomy);
            }
            catch (InputException fault)
            {
                first ??= fault.File is null ? new InputException(scan.Paths[0], fault.Message, fault.InnerException ?? fault) : fault;
                unused.Add(UnusedScan.Of(scan.Name, fault));
            }
        }

        throw first ?? new InputException(
            "the atlas needs a T2-weighted, multi-echo or T1-weighted scan, and there is none; give one with --t2w."
            + string.Concat(session.Unused.Where(scan => scan.IsFault).Select(scan => $" {scan}")));
    }

    /// <summary>Repetitions and echoes are averaged.</summary>
    private static Volume<float> Read(MouseScan scan) =>
        EchoFiles.Read(scan.Paths).Frames is var frames && frames.Count == 1 ? frames[0] : SeriesQuality.Mean(frames);

    private static MouseOptions OnScale(MouseOptions options, Grid grid)
    {
        Volume<byte>? Fitted(Volume<byte>? mask) => mask is not null && (mask.Grid.SizeX, mask.Grid.Count) == (grid.SizeX, grid.Count)
            ? mask.Scaled(TenfoldHeaders.FactorFor(mask.Grid, grid))
            : mask;
        return options with { Mask = Fitted(options.Mask), Lesion = Fitted(options.Lesion) };
    }
}
