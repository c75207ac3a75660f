using Gyrus.Fetal;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Pipelines;

/// <summary>A fetal brain in the standard orientation.</summary>
internal sealed class UprightBrain
{
    /// <param name="image">The brain in the scanner's world.</param>
    /// <param name="mask">Its mask, if there is one.</param>
    /// <param name="toStandard">The rigid map from that world to the upright one.</param>
    public UprightBrain(Volume<float> image, Volume<byte>? mask, Affine toStandard)
    {
        (ToStandard, Image) = (toStandard, StandardOrientation.Apply(image, toStandard));
        Mask = mask is null ? null : Resampler.ResampleMask(mask, FromStandard, Image.Grid);
    }

    public Affine ToStandard { get; }

    /// <summary>The transform that pulls images from the scanner's world onto an upright grid.</summary>
    public AffineTransform FromStandard => new(ToStandard.Inverse());

    public Volume<float> Image { get; }

    public Volume<byte>? Mask { get; }

    /// <summary>The template that gave the orientation, unless landmarks did.</summary>
    public TemplateMatch? Match { get; private init; }

    public Volume<int>? Labels { get; private set; }

    public IReadOnlyList<Label> LabelNames { get; private set; } = [];

    public static UprightBrain From(Volume<float> image, Volume<byte>? mask, TemplateMatch match) =>
        new(image, mask, match.ToStandard) { Match = match };

    public void PropagateLabels(TemplateMatch match, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        Labels = Resampler.ResampleLabels(match.PropagateLabels(progress, cancellation), FromStandard, Image.Grid);
        LabelNames = match.Template.LabelNames.Count > 0
            ? match.Template.LabelNames
            : [.. Labels.Data.Distinct().Where(id => id != 0).Order().Select(id => Label.Numbered(id))];
    }

    public void Write(OutputFolder folder)
    {
        folder.Write("standard", Image);
        TransformFile.Write(folder.PathOf("standard.tfm"), FromStandard);
        if (Mask is not null)
        {
            folder.Write("standard-mask", Mask);
        }

        if (Labels is not null)
        {
            folder.WriteLabels("standard-labels", Labels, LabelNames);
        }
    }
}
