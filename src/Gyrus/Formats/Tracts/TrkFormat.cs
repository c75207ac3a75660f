using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Tracts;

/// <summary>TrackVis tracks: each streamline is its number of points, the points with their scalars, and its properties.</summary>
internal static class TrkFormat
{
    /// <summary>The streamlines of a whole file, placed by a header that was read from it before.</summary>
    public static IEnumerable<Vector3[]> Read(Stream stream, TrkHeader header)
    {
        TrkHeader.Read(stream);
        return Lines(stream, header, header.StoredToWorld.ToMatrix(), null, null);
    }

    /// <summary>The points as they are stored, from a stream that stands after the header.</summary>
    public static IEnumerable<Vector3[]> Stored(Stream stream, TrkHeader header) => Lines(stream, header, Matrix4x4.Identity, null, null);

    public static StreamlineValues ReadValues(Stream stream)
    {
        TrkHeader header = TrkHeader.Read(stream);
        List<float> scalars = [], properties = [];
        int lines = Lines(stream, header, Matrix4x4.Identity, scalars, properties).Count();
        return lines == 0 ? StreamlineValues.None : new StreamlineValues(Split(scalars, header.Scalars), Split(properties, header.Properties));
    }

    public static void Write(Stream stream, Tractogram tractogram, StreamlineValues values)
    {
        Grid grid = tractogram.Grid ?? GridAround(tractogram.Streamlines);
        var header = new TrkHeader(grid, grid.Spacing)
        {
            Scalars = [.. values.AtPoints.Select(column => (column.Name, column.Width))],
            Properties = [.. values.ForLines.Select(column => (column.Name, column.Width))],
        };
        Matrix4x4 toStored = header.StoredToWorld.Inverse().ToMatrix();
        stream.Write(header.ToBytes());
        int count = 0, point = 0;
        foreach (Vector3[] line in tractogram.Streamlines)
        {
            stream.WriteValues<int>([line.Length]);
            int run = values.AtPoints.Count > 0 ? 1 : line.Length;
            for (int first = 0; first < line.Length; first += run)
            {
                stream.WritePoints(line.AsSpan(first, run), toStored, bigEndian: false);
                WriteEntry(stream, values.AtPoints, point++);
            }

            WriteEntry(stream, values.ForLines, count);
            count++;
        }

        stream.Position = 0;
        stream.Write((header with { Count = count }).ToBytes());
    }

    private static StreamlineValues.Column[] Split(List<float> numbers, (string Name, int Width)[] columns)
    {
        int stride = columns.Sum(column => column.Width);
        return [.. columns.Select((column, index) =>
        {
            int first = columns[..index].Sum(earlier => earlier.Width);
            float[] values = new float[numbers.Count / stride * column.Width];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = numbers[i / column.Width * stride + first + i % column.Width];
            }

            return new StreamlineValues.Column(column.Name, column.Width, values);
        })];
    }

    private static void WriteEntry(Stream stream, IReadOnlyList<StreamlineValues.Column> columns, int entry)
    {
        foreach (StreamlineValues.Column column in columns)
        {
            stream.WriteValues<float>(column.Values.AsSpan(entry * column.Width, column.Width));
        }
    }

    /// <summary>The numbers beside the points are added to the lists, where those are given.</summary>
    private static IEnumerable<Vector3[]> Lines(Stream stream, TrkHeader header, Matrix4x4 toWorld, List<float>? scalars, List<float>? properties)
    {
        float[] ofLine = new float[header.PropertiesPerStreamline];
        byte[] word = new byte[4];
        float[] values = new float[(3 + header.ScalarsPerPoint) * 256];
        for (int found = 0; header.Count <= 0 || found < header.Count; found++)
        {
            int read = stream.ReadAtLeast(word, word.Length, throwOnEndOfStream: false);
            if (read == 0 && header.Count <= 0)
            {
                yield break;
            }

            int count = read == word.Length ? ByteOrder.Get<int>(word, 0, header.BigEndian) : throw new EndOfStreamException();
            TractogramFile.CheckPointCount(count);
            Vector3[] points = ReadPoints(stream, header, count, values, toWorld, scalars);
            stream.ReadValues(ofLine.AsSpan(), header.BigEndian);
            properties?.AddRange(ofLine);
            yield return points;
        }
    }

    private static Vector3[] ReadPoints(Stream stream, TrkHeader header, int count, float[] values, in Matrix4x4 toWorld, List<float>? scalars)
    {
        int stride = 3 + header.ScalarsPerPoint;
        var points = new Vector3[count];
        for (int done = 0; done < count;)
        {
            Span<float> chunk = values.AsSpan(0, Math.Min(values.Length, (count - done) * stride));
            stream.ReadValues(chunk, header.BigEndian);
            for (int i = 0; i < chunk.Length; i += stride)
            {
                points[done++] = Vector3.Transform(new Vector3(chunk[i..]), toWorld);
                scalars?.AddRange(chunk[(i + 3)..(i + stride)]);
            }
        }

        return points;
    }

    /// <summary>Viewers refuse points outside the header's grid, so without a scan one is laid around them, in a first pass.</summary>
    private static Grid GridAround(IEnumerable<Vector3[]> streamlines)
    {
        const int MostVoxelsASide = 1000;
        Vector3 low = new(float.MaxValue), high = new(float.MinValue);
        foreach (Vector3[] line in streamlines)
        {
            foreach (Vector3 point in line)
            {
                (low, high) = (Vector3.Min(low, point), Vector3.Max(high, point));
            }
        }

        if (low.X > high.X)
        {
            low = high = default;
        }

        Vector3D start = Vector3.Round(low, MidpointRounding.ToNegativeInfinity), extent = (Vector3D)high - start;
        double spacing = Math.Max(1, Math.Ceiling(extent.Largest / MostVoxelsASide));
        int Size(int axis) => (int)(extent[axis] / spacing) + 2;
        return new Grid(Size(0), Size(1), Size(2), Affine.Scaling(new Vector3D(spacing, spacing, spacing)) with { Offset = start });
    }
}
