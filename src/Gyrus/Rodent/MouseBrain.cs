using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent.Anatomy;

namespace Gyrus.Rodent;

/// <summary>Finds the brain in a scan of a mouse, and fits an atlas to it.</summary>
public static class MouseBrain
{
    /// <summary>Corrects the header and the bias field, and masks the brain, in a T2w, T1w or EPI image.</summary>
    /// <exception cref="InputException">The atlas fits nowhere in the image.</exception>
    public static MouseStripResult Strip(
        Volume<float> scan, MouseAtlas atlas, MouseOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        progress.Report("Finding the brain");
        return new MouseStripping(AtlasModel.Of(atlas), options ?? new MouseOptions(), cancellation).Run(scan);
    }

    /// <summary>Strips a scan, best a T2w, and deforms the atlas onto its brain.</summary>
    /// <exception cref="InputException">The atlas fits nowhere in the image.</exception>
    public static MouseLabelResult Label(
        Volume<float> scan, MouseAtlas atlas, MouseOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        FitAtlas(Strip(scan, atlas, options, progress, cancellation), atlas, progress, cancellation);

    internal static MouseLabelResult FitAtlas(
        MouseStripResult brain, MouseAtlas atlas, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        RegistrationResult fit = AtlasWarp.Fit(brain, AtlasModel.Of(atlas), progress.Begin("Fitting the atlas"), cancellation);
        return new MouseLabelResult(brain, atlas, fit, [.. brain.Warnings, .. FitVerdict.Warnings(fit)]);
    }
}
