using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Deforms the atlas onto a stripped brain. A synthetic template then takes on the scan's contrast, and is fitted afresh.</summary>
internal static class AtlasWarp
{
    private const double WorkingMillimetres = 0.15, MarginMillimetres = 1, PartialVolumeMillimetres = 0.2, LesionRimMillimetres = 0.15;

    /// <summary>As a multiple of the brain's median. It keeps bright fluid from outweighing the contrast of tissues.</summary>
    private const float Brightest = 2;

    public static RegistrationResult Fit(
        MouseStripResult brain, AtlasModel model, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Volume<byte> healthy = brain.Lesion is null ? brain.Mask : brain.Mask.Without(brain.Lesion);
        Volume<float> scan = BrainLevel.Scaled(brain.Corrected.Masked(brain.Mask), healthy).Crop(ScanGeometry.Acquired(brain.Corrected));
        scan = Capped(VolumeEditing.CropToMask(scan, brain.Mask, MarginMillimetres * model.Size));
        var options = new RegistrationOptions
        {
            Initial = new AffineTransform(brain.ToAtlas),
            FixedExclusion = brain.Lesion?.Dilate(LesionRimMillimetres * model.Size),
            MovingMask = model.Surroundings(MarginMillimetres),
            Resolution = WorkingMillimetres * model.Size,
            Iterations = [40, 40, 30],
            FieldSmoothing = 1,
            IsJudgedByCaller = true,
        };
        Grid sampling = scan.Grid.Moved(brain.ToAtlas);
        RegistrationResult Register(Volume<float> template) =>
            ImageRegistration.Register(scan, Capped(Gaussian.AntiAliased(template, sampling)), options, progress, cancellation);

        if (model.Atlas.Template is not null)
        {
            return Register(model.Image);
        }

        float[] expected = brain.IsReversed ? model.Template.Reversed : model.Template.Usual;
        RegistrationResult first = Register(brain.IsReversed ? model.Template.Paint(expected) : model.Image);
        Volume<byte> trusted = healthy.NearestOn(scan.Grid).Erode(PartialVolumeMillimetres * model.Size);
        options = options with { Initial = new AffineTransform(first.Affine) };
        return Register(model.Template.Paint(model.Template.Fit(expected, scan, trusted, first)));
    }

    private static Volume<float> Capped(Volume<float> own)
    {
        TensorPrimitives.Clamp(own.Data, 0, Brightest, own.Data);
        return own;
    }
}
