using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Meshes;

/// <summary>
/// Reads the surfaces that go with an image. Programs that move a FreeSurfer surface into scanner space often keep its volume
/// geometry, which would move it again; so the offset is left out where the image clearly says so.
/// </summary>
/// <param name="readImage">Is called at most once, and only for a surface that has an offset.</param>
internal sealed class SurfacesOfImage(Func<Volume<float>> readImage)
{
    private readonly Lazy<Volume<float>> image = new(readImage);

    /// <summary>The last clear verdict, which a second surface follows if the image is silent on it.</summary>
    private bool wasInScannerSpace;

    /// <summary>Judges by the first volume of a file.</summary>
    public SurfacesOfImage(string imagePath)
        : this(() => FirstVolume(imagePath))
    {
    }

    public Mesh Read(string path) => Read(path, out _);

    public Mesh Read(string path, out MeshMetadata metadata)
    {
        Mesh mesh = MeshFile.Read(path, out metadata);
        SurfaceContent placed = Place(path, new SurfaceContent { Mesh = mesh, Metadata = metadata });
        metadata = placed.Metadata;
        return placed.Mesh!;
    }

    public SurfaceContent Place(string path, SurfaceContent content)
    {
        if (content is not { Mesh: { TriangleCount: > 0 } moved, Metadata.Volume: { } volume } || volume.StoredToScanner == Affine.Identity)
        {
            return content;
        }

        Mesh stored = moved.Transformed(volume.StoredToScanner.Inverse());
        SurfaceEvidence asStored = SurfaceEvidence.Of(stored, image.Value), asMoved = SurfaceEvidence.Of(moved, image.Value);
        wasInScannerSpace = asStored.IsClearlyBetterThan(asMoved) || (wasInScannerSpace && !asMoved.IsClearlyBetterThan(asStored));
        if (!wasInScannerSpace)
        {
            return content;
        }

        InputWarnings.Raise(
            path,
            $"the surface fits {image.Value.Grid.Source() ?? "the image"} as it is stored, so it is in scanner space already, and the offset of "
                + $"{volume.Frame.Offset.Length:G3} mm in its volume geometry is not applied. 'gyrus convert --like' writes it without that.");
        return content with { Mesh = stored, Metadata = content.Metadata with { Volume = null } };
    }

    private static Volume<float> FirstVolume(string path)
    {
        using ImageSource source = ImageFormats.Open(path);
        return source.Volumes<float>().First();
    }
}
