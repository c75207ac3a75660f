using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Segmentation.MultiObject;

/// <summary>A brain's contrasts as the segmentation sees them: on the tissue scale, with what that scale leaves unexplained.</summary>
internal sealed record SubjectImages(Volume<float> Scale, IReadOnlyList<Volume<float>> Residuals, Volume<byte> Mask)
{
    /// <summary>More than suits the eye, since deblurring doubles the noise that is left.</summary>
    private const double DenoisingStrength = 1.5;

    /// <param name="contrasts">The images on the mask's grid, with their bias fields removed.</param>
    /// <param name="mask">The brain.</param>
    /// <param name="guess">A first tissue for each voxel of the mask.</param>
    /// <param name="mantle">Where cerebral cortex and white matter are sampled for their local levels.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SubjectImages Fit(
        IReadOnlyList<Volume<float>> contrasts, Volume<byte> mask, Volume<byte> guess, Volume<byte> mantle, CancellationToken cancellation)
    {
        var settings = new DenoisingOptions { Mask = mask, Noise = NoiseModel.Gaussian, Strength = DenoisingStrength };
        var tissues = new TissueScale(
            [.. contrasts.Select(image => Denoising.Denoise(image, settings, null, cancellation).Image)], guess.Masked(mask, TissueScale.Ignored));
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
}
