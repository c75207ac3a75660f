using Gyrus.Formats.Vtk;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Meshes;

/// <summary>Chooses the reader for a surface file's content and the writer for its name.</summary>
internal static class SurfaceFiles
{
    /// <summary>Whether a file's name, or else its start, is that of a surface format.</summary>
    public static bool Recognises(string path) => SurfaceFormat.Of(path) is not null || (File.Exists(path) && ImageFormats.Ending(path) is null
        && InputFile.Guard(path, () => InputFile.Start(path)) is var start
        && (FreeSurferSurface.Recognises(start) || FreeSurferCurv.Recognises(start)));

    /// <summary>A file's name without its folder and its ending. FreeSurfer's endings tell what a file shows, so they stay.</summary>
    public static string Stem(string path)
    {
        string name = Path.GetFileName(path);
        return SurfaceFormat.Of(name)?.Endings is [var ending] ? name[..name.LastIndexOf(ending, StringComparison.OrdinalIgnoreCase)]
            : ImageFormats.Ending(name) is null ? name : ImageFormats.Stem(name);
    }

    public static SurfaceContent Read(string path) => InputFile.Guard(path, () =>
        Consistent(ImageFormats.Ending(path) is null ? Parse(path, WholeFile.Read(path)) : ReadImage(path)));

    public static void Write(string path, SurfaceContent content)
    {
        Consistent(content);
        if (content is { Mesh: null, Labels: [], Maps: [_, ..] } && ImageFormats.Ending(path) is not null)
        {
            var grid = new Grid(content.VertexCounts[0], 1, 1, Affine.Identity);
            IEnumerable<Volume<float>> frames = content.Maps.Select(map => new Volume<float>(grid, map.Values));
            ImageFile.Write(path, new Series<float>(frames) { FrameSeconds = content.Metadata.FrameSeconds });
            return;
        }

        SurfaceFormat format = SurfaceFormat.Require(path, content.Mesh is not null, content.Maps.Count, content.Labels.Count);
        AtomicFile.Write(path, path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase), stream => format.Write(stream, content));
    }

    /// <summary>
    /// The part of some content that a name's format holds, with a warning for the rest. If nothing fits, all stays, for writing to
    /// refuse.
    /// </summary>
    public static SurfaceContent Fit(string path, SurfaceContent content, List<string> warnings)
    {
        SurfaceFormat? format = SurfaceFormat.Of(path);
        if (format is { MostLabels: 0, MostMaps: > 0 } && content is { Maps: [], Labels: [_, ..] })
        {
            bool rounds = content.Labels.Any(labels => labels.Ids.Any(id => (int)(float)id != id));
            warnings.AddRange(rounds ? [$"{path}: this format holds float32, which rounds the largest ids; write .label.gii to keep them."] : []);
            content = content with { Maps = [.. content.Labels.Select(labels => labels.AsMap())], Labels = [] };
        }

        SurfaceContent kept = format is null ? content : content with
        {
            Mesh = format.HoldsMesh ? content.Mesh : null,
            Maps = format.MostMaps > 0 ? content.Maps : [],
            Labels = format.MostLabels > 0 ? content.Labels : [],
        };
        if (kept.VertexCounts.Length == 0)
        {
            return content;
        }

        (bool IsLost, string What)[] losses =
        [
            (kept.Mesh != content.Mesh, "the mesh"),
            (kept.Maps.Count < content.Maps.Count, "the values at the vertices"),
            (kept.Maps.Any(map => map.Statistic is not null) && !SurfaceFormat.HasEnding(path, ".gii"), "the statistic's kind and degrees of freedom"),
            (kept.Labels.Count < content.Labels.Count, "the labels"),
            (format is { NeedsMesh: true } && kept.Labels.Any(labels => labels.Table.Count > 0), "the labels' names and colours"),
            (SurfaceFormat.HasEnding(path, ".annot") && kept.Labels.Any(FreeSurferAnnot.Renumbers),
                "the labels' ids, which become 0, 1, 2 and so on"),
        ];
        warnings.AddRange(losses.Where(loss => loss.IsLost).Select(loss => $"{path}: this format does not keep {loss.What}."));
        return kept;
    }

    private static SurfaceContent Consistent(SurfaceContent content) => content.VertexCounts switch
    {
        [] => throw new InputException("there are neither vertices nor values."),
        [var one, var other, ..] => throw new InputException($"the arrays are for different numbers of vertices, {one} and {other}."),
        _ => content,
    };

    private static SurfaceContent Parse(string path, ArraySegment<byte> bytes)
    {
        MeshMetadata metadata = MeshMetadata.FromName(path);
        string name = metadata.Structure is null ? Stem(path) : Stem(path).Split('.', 2)[^1];
        return FreeSurferSurface.Recognises(bytes) ? FreeSurferSurface.Read(bytes, metadata)
            : FreeSurferCurv.Recognises(bytes) ? FreeSurferCurv.Read(bytes, name, metadata)
            : SurfaceFormat.HasEnding(path, ".annot") ? FreeSurferAnnot.Read(bytes, name, metadata)
            : ParseText(path, WholeFile.AsPlainText(bytes));
    }

    private static SurfaceContent ParseText(string path, ArraySegment<byte> text) =>
        text is [(byte)'<', ..] ? GiftiReader.Read(text, path)
        : VtkReader.Recognises(text) ? VtkMeshFormat.Read(text)
        : PlyFormat.Recognises(text) ? PlyFormat.Read(text)
        : SurfaceFormat.HasEnding(path, ".obj") ? ObjFormat.Read(text)
        : throw new InputException("this is not a GIFTI, FreeSurfer, legacy VTK, PLY or OBJ file.");

    /// <summary>FreeSurfer keeps overlays as images of one row.</summary>
    private static SurfaceContent ReadImage(string path)
    {
        Grid grid = ImageFile.ReadGrid(path);
        Series<float> series = grid.Count == grid.SizeX
            ? ImageFile.ReadSeries(path)
            : throw new InputException(
                "this is an image, not a surface; 'gyrus surface mesh' and 'gyrus surface sample' make surfaces and their data from images.");
        return new SurfaceContent
        {
            Maps = [.. series.Frames.Select((frame, index) => new VertexMap($"frame {index + 1}", frame.Data))],
            Metadata = MeshMetadata.FromName(path) with { FrameSeconds = series.Frames.Count > 1 ? series.FrameSeconds : 0 },
        };
    }
}
