namespace Gyrus.Formats.Meshes;

/// <summary>
/// Reads and writes values and labels at the vertices of a mesh: GIFTI, FreeSurfer's curv, annot and MGH overlays, and (to read) VTK and
/// PLY.
/// </summary>
public static class VertexDataFile
{
    /// <summary>Reads every map or time point. A file that holds only labels gives their ids.</summary>
    public static IReadOnlyList<VertexMap> Read(string path) => SurfaceFiles.Read(path) switch
    {
        { Maps: [_, ..] maps } => maps,
        { Labels: [_, ..] labels } => [.. labels.Select(one => one.AsMap())],
        _ => throw new InputException(path, "the file holds a mesh, but no values at its vertices."),
    };

    /// <summary>Reads the first parcellation. A file that holds only maps gives the first one, rounded.</summary>
    public static VertexLabels ReadLabels(string path) => SurfaceFiles.Read(path) switch
    {
        { Labels: [var first, ..] } => first,
        { Maps: [var map, ..] } => new VertexLabels(map.Name, Rounded(map.Values, path), []),
        _ => throw new InputException(path, "the file holds a mesh, but no labels at its vertices."),
    };

    /// <summary>Writes maps, to a name such as x.shape.gii, x.func.gii, lh.thickness or lh.x.mgz.</summary>
    public static void Write(string path, IReadOnlyList<VertexMap> maps, MeshMetadata? metadata = null) =>
        SurfaceFiles.Write(path, new SurfaceContent { Maps = maps, Metadata = metadata ?? new() });

    /// <summary>Writes a parcellation, to a name such as x.label.gii or lh.x.annot. An annot file numbers its regions 0, 1, 2 and so on.</summary>
    public static void WriteLabels(string path, VertexLabels labels, MeshMetadata? metadata = null) =>
        SurfaceFiles.Write(path, new SurfaceContent { Labels = [labels], Metadata = metadata ?? new() });

    private static int[] Rounded(float[] values, string path)
    {
        int[] ids = Array.ConvertAll(values, value => (int)MathF.Round(value));
        if (ids.Any(id => id > 1) && values.Any(value => Math.Abs(value - MathF.Round(value)) > LabelChecks.Slack))
        {
            InputWarnings.Raise(path, "these values are not whole numbers, and were rounded; if they are interpolated labels, that invents regions.");
        }

        return ids;
    }
}
