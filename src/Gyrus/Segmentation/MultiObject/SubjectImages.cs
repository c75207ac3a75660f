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
        Volume<float>[] clean = [.. contrasts.Select((image, i) => Denoised(image, mask, tissues.GreyToWhite(i), cancellation))];
        if (!clean.SequenceEqual(contrasts))
        {
            tissues = new TissueScale(clean, guess);
        }

        Volume<float>[] residuals = contrasts.Count > 1 ? [.. Enumerable.Range(0, contrasts.Count).Select(tissues.Residual)] : [];
        return new SubjectImages(Deblurring.Apply(LocalTissueLevels.Flatten(tissues.Apply(), mantle), mantle), residuals, mask);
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
    private static Volume<float> Denoised(Volume<float> image, Volume<byte> mask, float greyToWhite, CancellationToken cancellation)
    {
        double sigma = TissueNoise.Sigma(image, mask, isRician: false);
        double strength = FullStrength * Math.Min((sigma / greyToWhite - HarmlessNoise) / (HeavyNoise - HarmlessNoise), 1);
        var settings = new DenoisingOptions { Mask = mask, Noise = NoiseModel.Gaussian, Sigma = sigma, Strength = strength };
        return strength > 0 ? Denoising.Denoise(image, settings, null, cancellation).Image : image;
    }
}
