using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Intensity.Relaxation;
using Gyrus.Numerics;

namespace Gyrus.Segmentation;

/// <summary>The anatomical images of one head. Results lie on the grid of the first contrast.</summary>
public sealed class HeadScan
{
    private HeadScan(Volume<float>? secondInversion, params Contrast[] contrasts) => (SecondInversion, Contrasts) = (secondInversion, contrasts);

    /// <summary>The images that tell the tissues apart.</summary>
    public IReadOnlyList<Contrast> Contrasts { get; }

    internal Volume<float>? SecondInversion { get; }

    internal Grid Grid => Contrasts[0].Image.Grid;

    /// <summary>An ordinary T1-weighted scan, with or without its skull. An MP2RAGE's uniform image will do.</summary>
    public static HeadScan FromT1Weighted(Volume<float> image) => new(null, new Contrast(Sound(image), ContrastType.T1w));

    /// <summary>An MP2RAGE: its second inversion, with the uniform image, the T1 map or both.</summary>
    public static HeadScan FromMp2Rage(Volume<float> secondInversion, Volume<float>? uniform, Volume<float>? t1Map = null)
    {
        if (uniform is not null)
        {
            Mp2RageRoles.Require(uniform, secondInversion);
        }

        Contrast[] contrasts =
        [
            .. uniform is null ? [] : (Contrast[])[new(Sound(uniform), ContrastType.Mp2rage)],
            .. t1Map is null ? [] : (Contrast[])[new(Sound(t1Map), ContrastType.T1map)],
        ];
        Array.ForEach(contrasts, contrast => Overlap.Require(contrast.Image.Grid, secondInversion.Grid, "the uniform image or T1 map"));
        return contrasts.Length > 0
            ? new HeadScan(Sound(secondInversion).LinearOn(contrasts[0].Image.Grid), contrasts)
            : throw new InputException("an MP2RAGE needs its uniform image or its T1 map beside the second inversion.");
    }

    /// <summary>The head as a T1-weighted image whose air and bone are dark, as the atlas's are.</summary>
    internal Volume<float> AsT1Weighted()
    {
        Volume<float> image = Contrasts[0].Type == ContrastType.T1map ? Inverted(Contrasts[0].Image) : Contrasts[0].Image;
        if (SecondInversion is null)
        {
            return NoisyAir.Darkened(image);
        }

        Volume<float> clean = Mp2Rage.RemoveBackground(image, SecondInversion);
        TensorPrimitives.Subtract(clean.Data, TensorPrimitives.Min<float>(clean.Data), clean.Data);
        return clean;
    }

    private static Volume<float> Sound(Volume<float> image) => image.WithoutExtremes().WithoutMissing();

    /// <summary>Turns T1 into the recovery after a delay of the median T1. Zero marks a failed fit, and stays dark.</summary>
    private static Volume<float> Inverted(Volume<float> t1Map)
    {
        float delay = Quantiles.Sample(t1Map.Data, t1Map.Above(0).Data).Median;
        return new Volume<float>(t1Map.Grid, Array.ConvertAll(t1Map.Data, t1 => t1 > 0 ? 1 - MathF.Exp(-delay / t1) : 0));
    }
}
