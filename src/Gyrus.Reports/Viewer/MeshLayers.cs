using System.Numerics;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tracts;

namespace Gyrus.Reports.Viewer;

/// <summary>Surfaces, values at their vertices, and tracts, all in scanner RAS.</summary>
internal static class MeshLayers
{
    public const int MostPoints = 2_000_000;

    /// <summary>A file's mesh if it has one, and one of its maps or else its labels.</summary>
    public static LayerPacket Surface(string path, int frame)
    {
        SurfaceContent content = SurfaceFiles.Read(path);
        LayerPacket packet = new LayerPacket().Fact("frames", content.Maps.Count);
        if (content.Mesh is { } mesh)
        {
            packet.Array("points", mesh.Vertices).Array("triangles", mesh.Triangles);
        }

        return content switch
        {
            { Maps: [_, ..] maps } => packet.Scalars(maps[Math.Clamp(frame, 0, maps.Count - 1)].Values),
            { Labels: [var labels, ..] } => packet.Labels(labels.Ids, labels.Table),
            _ => packet,
        };
    }

    /// <summary>Every streamline, or every second, fourth and so on: as many as fit the limit on points. Memory follows that limit.</summary>
    public static LayerPacket Tracts(string path)
    {
        List<Vector3[]> kept = [];
        (long total, long stride, int points) = (0, 1, 0);
        foreach (Vector3[] line in TractogramFile.Read(path).Streamlines.Where(line => line.Length > 1))
        {
            if (total++ % stride == 0)
            {
                kept.Add(line);
                points += line.Length;
            }

            if (points > MostPoints && kept.Count > 1)
            {
                kept = [.. kept.Where((_, i) => i % 2 == 0)];
                (stride, points) = (2 * stride, kept.Sum(each => each.Length));
            }
        }

        int end = 0;
        return total == 0 ? throw new InputException(path, "the file holds no streamlines.") : new LayerPacket().Fact("streamlines", total)
            .Array("points", [.. kept.SelectMany(line => line)]).Array("starts", [0, .. kept.Select(line => end += line.Length)]);
    }
}
