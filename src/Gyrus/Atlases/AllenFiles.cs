using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Atlases;

/// <summary>Reads the published files of the mouse atlas. They are cached unchanged, so their headers are corrected here.</summary>
internal static class AllenFiles
{
    public const string Annotation = "annotation_50.nrrd", Tree = "structure_tree.csv", Template = "civm_iso.nii.gz";
    private const double VoxelMillimetres = 0.05;

    /// <summary>The atlas's grid: RAS, with the origin at its centre, so that the midline is x = 0.</summary>
    private static readonly Grid Space = new(
        228,
        264,
        160,
        Affine.Scaling(new Vector3D(1, 1, 1) * VoxelMillimetres) * Affine.Translation(new Vector3D(227, 263, 159) * -0.5));

    /// <summary>The header says LPS in micrometres, but the array runs from front to back, top to bottom, and left to right.</summary>
    public static Volume<int> ReadAnnotation(string folder)
    {
        using IDisposable known = InputWarnings.Ignore();
        return new Volume<int>(Space.Reoriented("PIR"), ImageFile.ReadLabels(Path.Combine(folder, Annotation)).Data).NearestOn(Space);
    }

    /// <summary>The template has the atlas's axes, another origin and two more columns on the right.</summary>
    public static Volume<float> ReadTemplate(string folder)
    {
        using IDisposable known = InputWarnings.Ignore();
        Volume<float> stored = ImageFile.Read(Path.Combine(folder, Template));
        return new Volume<float>(Space, stored.Crop(Box.Of(Space)).Data);
    }
}
