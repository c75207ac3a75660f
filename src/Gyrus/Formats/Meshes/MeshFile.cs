using Gyrus.Imaging;

namespace Gyrus.Formats.Meshes;

/// <summary>
/// Reads and writes triangle meshes as GIFTI, FreeSurfer surfaces, legacy VTK, PLY and OBJ. On reading, the content tells the format;
/// on writing, the name's ending does. Faults in a file raise <see cref="InputException"/>, and a file is never left half written.
/// </summary>
public static class MeshFile
{
    /// <summary>Reads a mesh in scanner RAS, with FreeSurfer's offset applied.</summary>
    public static Mesh Read(string path) => Read(path, out _);

    /// <summary>Reads a mesh, and what its file says about it.</summary>
    public static Mesh Read(string path, out MeshMetadata metadata)
    {
        SurfaceContent content = SurfaceFiles.Read(path);
        metadata = content.Metadata;
        return content.Mesh is { TriangleCount: > 0 } mesh
            ? mesh
            : throw new InputException(path, "the file holds no triangles; give a surface, such as lh.white or a .surf.gii file.");
    }

    /// <summary>
    /// Reads a mesh that goes with an image. FreeSurfer's offset is left out, with one of the <see cref="InputWarnings"/>, if the image
    /// shows that the mesh is in scanner space already.
    /// </summary>
    public static Mesh Read(string path, Volume<float> image, out MeshMetadata metadata) => new SurfacesOfImage(() => image).Read(path, out metadata);

    /// <summary>Writes a mesh.</summary>
    public static void Write(string path, Mesh mesh, MeshMetadata? metadata = null) =>
        SurfaceFiles.Write(path, new SurfaceContent { Mesh = mesh, Metadata = metadata ?? new() });

    /// <summary>Rewrites a mesh, vertex data or both in another format, and returns a warning for each part that it cannot hold.</summary>
    public static IReadOnlyList<string> Convert(string source, string target) => Convert(source, target, null);

    internal static IReadOnlyList<string> Convert(string source, string target, SurfacesOfImage? judge)
    {
        List<string> warnings = [];
        SurfaceContent content = SurfaceFiles.Read(source);
        SurfaceFiles.Write(new InputGuard([source]).Check(target), SurfaceFiles.Fit(target, judge?.Place(source, content) ?? content, warnings));
        return warnings;
    }
}
