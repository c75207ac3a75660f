using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent;

namespace Gyrus.Pipelines;

/// <summary>Writes what was found in a mouse's anatomical scan. Files keep the scan's own header, so they overlay it in any viewer.</summary>
internal static class MouseAnatomyFiles
{
    /// <summary>The voxel size in millimetres of the warp that is stored on the atlas's side; the deformation is smoother than this.</summary>
    private const double AtlasWarpSpacing = 0.2;

    public static void Write(OutputFolder folder, MouseStripResult brain)
    {
        folder.Write("strip-mask", brain.Header.Restore(brain.Mask));
        folder.Write("strip-brain", brain.Header.Restore(brain.Corrected.Masked(brain.Mask)));
    }

    /// <summary>Writes the mask, the brain and the transforms, which start or end in the world of the scan's own header.</summary>
    public static void Write(OutputFolder folder, MouseLabelResult result)
    {
        Write(folder, result.Brain);
        HeaderCorrection header = result.Brain.Header;
        var correct = new AffineTransform(header.Matrix);
        Grid atlas = result.Atlas.Annotation.Grid.WithSpacing(AtlasWarpSpacing);
        TransformFile.Write(folder.PathOf("atlas-affine.tfm"), new AffineTransform(result.Affine * header.Matrix));
        TransformFile.Write(folder.ImagePath("atlas-warp"), correct.Then(result.ToAtlas), header.Stored);
        TransformFile.Write(folder.ImagePath("atlas-inverse-warp"), result.FromAtlas.Then(correct.Inverse()), atlas);
    }
}
