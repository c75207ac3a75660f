using System.Globalization;
using System.Text;

namespace Gyrus.Formats.Tracts;

/// <summary>Where the points and lines of a binary legacy VTK file lie, so that they can be read one streamline at a time.</summary>
internal sealed record VtkTractLayout(bool IsLps, long PointsAt, long Points, int PointBytes, long Lines)
{
    private const int LongestLine = 1024, MostMetadataLines = 64;

    /// <summary>The start of the point indices, which before version 5 have each line's length in front.</summary>
    public long IndicesAt { get; private init; }

    public int IndexBytes { get; private init; } = 4;

    /// <summary>The start of the lines' offsets, since version 5.</summary>
    public long? OffsetsAt { get; private init; }

    /// <summary>The number of integers from <see cref="IndicesAt"/> to the end of the lines.</summary>
    private long Indices { get; init; }

    /// <summary>Null unless the file is plain binary polygonal data whose points are followed by lines.</summary>
    public static VtkTractLayout? Find(Stream stream)
    {
        if (!stream.CanSeek || Words(stream) is not ["#", "VTK", ..])
        {
            return null;
        }

        bool isLps = SpaceNote.SaysLps(Line(stream));
        if (Words(stream) is not ["BINARY"] || Words(stream) is not ["DATASET", "POLYDATA"]
            || Words(stream) is not ["POINTS", var count, ("FLOAT" or "DOUBLE") and var type] || Count(count) is not { } points)
        {
            return null;
        }

        (long pointsAt, int pointBytes) = (stream.Position, type == "FLOAT" ? 12 : 24);
        stream.Position += points * pointBytes;
        string[] words = Words(stream);
        for (int skipped = 0; skipped < MostMetadataLines && words is ["METADATA" or "INFORMATION" or "NAME" or "DATA", ..]; skipped++)
        {
            words = Words(stream);
        }

        return words is ["LINES", var cells, var size] && Count(cells) is { } lines
            ? WithCells(new(isLps, pointsAt, points, pointBytes, lines) { Indices = Count(size) ?? 0 }, stream)
            : null;
    }

    /// <summary>Whether arrays follow the lines. Old writers announce point or cell data even if they have none.</summary>
    public bool HasValues(Stream stream)
    {
        stream.Position = IndicesAt + Indices * IndexBytes;
        return Enumerable.Range(0, MostMetadataLines)
            .Any(_ => Words(stream) is
                ["SCALARS" or "COLOR_SCALARS" or "VECTORS" or "TENSORS" or "TENSORS6" or "NORMALS" or "TEXTURE_COORDINATES" or "FIELD", ..]);
    }

    private static VtkTractLayout? WithCells(VtkTractLayout layout, Stream stream)
    {
        long start = stream.Position;
        if (Line(stream).ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries) is not ["OFFSETS", var type])
        {
            return layout with { IndicesAt = start };
        }

        (long offsetsAt, int bytes) = (stream.Position, type == "VTKTYPEINT64" ? 8 : 4);
        stream.Position += layout.Lines * bytes;
        return Words(stream) is ["CONNECTIVITY", var same] && same == type
            ? layout with { Lines = Math.Max(layout.Lines - 1, 0), OffsetsAt = offsetsAt, IndicesAt = stream.Position, IndexBytes = bytes }
            : null;
    }

    private static long? Count(string word) => uint.TryParse(word, CultureInfo.InvariantCulture, out uint count) ? count : null;

    private static string[] Words(Stream stream)
    {
        string line = Line(stream);
        return (line.Length > 0 ? line : Line(stream)).ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string Line(Stream stream)
    {
        var line = new StringBuilder();
        while (line.Length < LongestLine && stream.ReadByte() is >= 0 and not '\n' and var next)
        {
            line.Append((char)next);
        }

        return line.ToString().Trim();
    }
}
