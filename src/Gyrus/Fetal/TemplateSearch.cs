using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Registration.Slices;

namespace Gyrus.Fetal;

/// <summary>Registers a template to a brain over all orientations, and keeps the rigid part.</summary>
internal static class TemplateSearch
{
    /// <summary>Masks are widened by this much, so that the brain's outline counts too.</summary>
    public const double OutlineMillimetres = 4;

    /// <summary>Around a brain without a mask, only the skull is as dark as the template's background.</summary>
    private const double SkullMillimetres = 1.5;

    /// <summary>Fits below these scores get a warning. A mask lends the image the template's outline, which raises every score.</summary>
    private const double DoubtfulWithMask = 0.25, DoubtfulWithoutMask = 0.16;

    private const double WorkingMillimetres = 1.6;

    /// <summary>The intracranial volumes that are tried without a mask, 15% apart in length.</summary>
    private static readonly double[] Millilitres = [70, 105, 160, 240, 360];

    public static TemplateMatch Run(
        Volume<float> image, Volume<byte>? mask, IReadOnlyList<FetalTemplate> templates, IProgress<ProgressUpdate>? progress,
        CancellationToken cancellation)
    {
        if (templates.Count == 0 || templates.Any(template => template.Mask.CountInside() == 0))
        {
            throw new InputException("orientation needs a template with a mask that is not empty.");
        }

        image = image.WithoutExtremes().WithoutMissing();
        mask = mask?.PlacedOn(image.Grid, "the brain mask");
        progress = progress.Begin("Finding the orientation");
        return (mask is null ? Millilitres : [Volume(mask)])
            .Select(millilitres => Match(image, mask, templates, millilitres, progress, cancellation)).MaxBy(match => match.Score)!;
    }

    public static Volume<float> Stripped(FetalTemplate template) => template.Image.Masked(template.Mask.NearestOn(template.Image.Grid));

    private static double Volume(Volume<byte> mask) => mask.CountInside() * mask.Grid.VoxelVolume / 1000;

    /// <summary>A brain doubles in length over the weeks of interest, so the nearest template is first scaled to the expected volume.</summary>
    private static TemplateMatch Match(
        Volume<float> image, Volume<byte>? mask, IReadOnlyList<FetalTemplate> templates, double millilitres,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        FetalTemplate template = templates.MinBy(candidate => Math.Abs(Math.Log(millilitres / Volume(candidate.Mask))))!;
        Affine resize = Affine.Scaling(new Vector3D(1, 1, 1) * Math.Cbrt(millilitres / Volume(template.Mask)));
        var options = new RegistrationOptions
        {
            Model = TransformModel.Affine,
            Search = OrientationSearch.All,
            FixedMask = mask?.Dilate(OutlineMillimetres),
            MovingMask = template.Mask.Moved(resize).Dilate(mask is null ? SkullMillimetres : OutlineMillimetres),
            Resolution = WorkingMillimetres,
            IsJudgedByCaller = true,
        };
        Volume<float> shown = mask is null ? image : image.Masked(mask);
        RegistrationResult fit = ImageRegistration.Register(shown, Stripped(template).Moved(resize), options, progress, cancellation);
        Affine toTemplate = resize.Inverse() * fit.Affine;
        Vector3D centre = SliceSamples.Of(template.Mask.ToFloat(), template.Mask, Enumerable.Range(0, template.Mask.Grid.SizeZ), stride: 2).Centre;
        return new TemplateMatch(image, mask, template)
        {
            ToTemplate = toTemplate,
            ToStandard = Affine.Translation(centre) * toTemplate.OrthogonalPart() * Affine.Translation(-toTemplate.Inverse().Apply(centre)),
            Score = fit.Score,
            Warnings = fit.Score < (mask is null ? DoubtfulWithoutMask : DoubtfulWithMask)
                ? [$"the template fits poorly (score {fit.Score:F2}), so the orientation may be wrong; check it, or give a mask or landmarks."]
                : [],
        };
    }
}
