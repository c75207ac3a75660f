using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Registration;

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
        options ??= new MouseOptions();
        progress.Report("Finding the brain");
        var header = new HeaderCorrection(scan.Grid, options.ActualAxes ?? AxisCodes.Of(scan.Grid), options.Scale ?? 1);
        Volume<float> image = header.Apply(scan).WithoutMissing();
        RegistrationResult fit = ImageRegistration.Register(
            image, Template(atlas), new RegistrationOptions { Model = TransformModel.Affine, MovingMask = atlas.Mask.Dilate(0.5) }, null, cancellation);
        Volume<byte> mask = options.Mask is null
            ? Resampler.ResampleMask(atlas.Mask, fit.Forward, image.Grid)
            : header.Apply(options.Mask).NearestOn(image.Grid);
        BiasResult bias = BiasCorrection.Correct(image, new BiasOptions { Method = BiasMethod.Mico, Mask = mask }, null, cancellation);
        return new MouseStripResult(header, bias.Corrected, mask)
        {
            Lesion = options.Lesion is null ? null : header.Apply(options.Lesion).NearestOn(image.Grid),
            ToAtlas = fit.Affine,
            FitScore = fit.Score,
            Coverage = 1,
            Warnings = fit.Warnings,
        };
    }

    /// <summary>Strips a scan, best a T2w, and deforms the atlas onto its brain.</summary>
    /// <exception cref="InputException">The atlas fits nowhere in the image.</exception>
    public static MouseLabelResult Label(
        Volume<float> scan, MouseAtlas atlas, MouseOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        MouseStripResult brain = Strip(scan, atlas, options, progress, cancellation);
        var settings = new RegistrationOptions { Initial = new AffineTransform(brain.ToAtlas), FixedExclusion = brain.Lesion };
        RegistrationResult fit = ImageRegistration.Register(
            brain.Corrected.Masked(brain.Mask.Dilate(0.2)), Template(atlas), settings, progress.Begin("Fitting the atlas"), cancellation);
        return new MouseLabelResult(brain, atlas, fit, brain.Warnings);
    }

    private static Volume<float> Template(MouseAtlas atlas) => atlas.Template ?? VolumeEditing.Relabel(
        atlas.Annotation,
        atlas.Ids.ToDictionary(id => id, id => atlas.Tree.Lineage(id).Contains(73) ? 160 : atlas.Tree.Lineage(id).Contains(1009) ? 70 : 100)).ToFloat();
}
