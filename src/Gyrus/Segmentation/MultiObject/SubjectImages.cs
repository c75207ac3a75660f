using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Intensity.Noise;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>A brain's contrasts as the segmentation sees them: on the tissue scale, with what that scale leaves unexplained.</summary>
internal sealed record SubjectImages(Volume<float> Scale, IReadOnlyList<Volume<float>> Residuals, Volume<byte> Mask)
{
    /// <summary>Noise as a share of the step from grey to white matter: denoising starts at the first, and is strongest at the second.</summary>
    private const double HarmlessNoise = 0.06, HeavyNoise = 0.1;

    /// <summary>More than suits the eye, since deblurring doubles the noise that is left.</summary>
    private const double FullStrength = 1.5;

    /// <summary>Interpolation hides noise from neighbours. At least this share of what more distant voxels show is noise, and not anatomy.</summary>
    private const double TiedNoiseShare = 0.7;

    /// <summary>The scale with the blur that the scan has, on which surfaces are placed.</summary>
    public required Volume<float> Unsharpened { get; init; }

    public required ScanQuality Quality { get; init; }

    /// <param name="contrasts">The images on the mask's grid, with their bias fields removed.</param>
    /// <param name="mask">The brain.</param>
    /// <param name="guess">A first tissue for each voxel of the mask.</param>
    /// <param name="mantle">Where cerebral cortex and white matter are sampled for their local levels.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SubjectImages Fit(
        IReadOnlyList<Volume<float>> contrasts, Volume<byte> mask, Volume<byte> guess, Volume<byte> mantle, CancellationToken cancellation)
    {
        guess = guess.Masked(mask, TissueScale.Ignored);
        var tissues = new TissueScale(contrasts, guess);
        double noise = ScanQuality.NoiseOf(tissues.Apply(), mantle), least = contrasts.Count == 1 ? TiedNoiseShare * noise : 0;
        Volume<float>[] clean = [.. contrasts.Select((image, i) => Denoised(image, mask, tissues.GreyToWhite(i), least, cancellation))];
        if (!clean.SequenceEqual(contrasts))
        {
            tissues = new TissueScale(clean, guess);
        }

        Volume<float>[] residuals = contrasts.Count > 1 ? [.. Enumerable.Range(0, contrasts.Count).Select(tissues.Residual)] : [];
        Volume<float> flat = LocalTissueLevels.Flatten(tissues.Apply(), mantle);
        ScanQuality quality = ScanQuality.Measure(flat, mantle) with { RawNoise = noise };
        return new SubjectImages(Deblurring.Apply(flat, quality.EdgeWidth), residuals, mask) { Unsharpened = flat, Quality = quality };
    }

    /// <summary>The tissue that each structure is a fair sample of.</summary>
    public static Volume<byte> TissuesOf(Volume<byte> labels, BrainAtlas atlas)
    {
        byte[] tissues = new byte[256];
        Array.Fill(tissues, TissueScale.Ignored);
        foreach (BrainStructure structure in atlas.Structures)
        {
            tissues[structure.Id] = structure.Kind switch
            {
                StructureKind.Ventricle => TissueScale.Fluid,
                StructureKind.Cortex or StructureKind.CerebellarGrey => TissueScale.Grey,
                StructureKind.White => TissueScale.White,
                _ => TissueScale.Ignored,
            };
        }

        return new Volume<byte>(labels.Grid, Array.ConvertAll(labels.Data, id => tissues[id]));
    }

    /// <summary>A quiet image is returned itself, as filtering would cost it more detail than noise.</summary>
    private static Volume<float> Denoised(
        Volume<float> image, Volume<byte> mask, float greyToWhite, double leastNoise, CancellationToken cancellation)
    {
        double sigma = Math.Max(TissueNoise.Sigma(image, mask, isRician: false), leastNoise * greyToWhite);
        double strength = FullStrength * Math.Min((sigma / greyToWhite - HarmlessNoise) / (HeavyNoise - HarmlessNoise), 1);
        var settings = new DenoisingOptions { Mask = mask, Noise = NoiseModel.Gaussian, Sigma = sigma, Strength = strength };
        return strength > 0 ? Denoising.Denoise(image, settings, null, cancellation).Image : image;
    }
}
