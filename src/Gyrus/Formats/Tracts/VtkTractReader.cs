using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Gyrus.Formats.Vtk;
using Gyrus.Imaging;

namespace Gyrus.Formats.Tracts;

/// <summary>Reads the lines of a legacy VTK file: one at a time if it is plain binary, and otherwise all at once.</summary>
internal static class VtkTractReader
{
    /// <summary>Values are repeated for each visit to a point, so a small file could otherwise yield any amount of them.</summary>
    private const int MostVisits = 100;

    public static IEnumerable<Vector3[]> Read(string path, Stream stream)
    {
        if (VtkTractLayout.Find(stream) is { } layout)
        {
            return Streamed(path, stream, layout);
        }

        VtkPolyData data = VtkReader.Read(path);
        return data.Lines.Count > 0 || data.Points.Length == 0
            ? Enumerable.Range(0, data.Lines.Count).Select(line => Array.ConvertAll(data.Lines[line].ToArray(), index => data.Points[index]))
            : throw new InputException("this VTK file holds no lines, so it is not a tractogram.");
    }

    /// <summary>The arrays of a file, in the order in which its lines visit the points.</summary>
    public static StreamlineValues Values(string path) => InputFile.Guard(path, () =>
    {
        using Stream stream = InputFile.Open(path, out _);
        if (VtkTractLayout.Find(stream) is { } layout && !layout.HasValues(stream))
        {
            return StreamlineValues.None;
        }

        VtkPolyData data = VtkReader.Read(path);
        static StreamlineValues.Column Pick(VtkArray array, IEnumerable<int> entries) => new(
            array.Name,
            array.Components,
            [.. entries.SelectMany(entry => new ArraySegment<double>(array.Values, entry * array.Components, array.Components))
                .Select(value => (float)value)]);
        if (data.PointData.Count > 0 && data.Lines.Indices.Length > (long)data.Points.Length * MostVisits)
        {
            throw new InputException($"its lines visit each point more than {MostVisits} times, which is the limit where points have values.");
        }

        List<VtkArray> forLines = data.CellData.FindAll(array => array.Values.Length == (long)data.Lines.Count * array.Components);
        if (data.HasOtherArrays || forLines.Count < data.CellData.Count)
        {
            InputWarnings.Raise(path, "its colours, normals, texts and values for other cells than lines are left behind.");
        }

        return new StreamlineValues(
            data.PointData.ConvertAll(array => Pick(array, Enumerable.Range(0, data.Lines.Count).SelectMany(line => data.Lines[line].ToArray()))),
            forLines.ConvertAll(array => Pick(array, Enumerable.Range(0, data.Lines.Count))));
    });

    private static IEnumerable<Vector3[]> Streamed(string path, Stream indices, VtkTractLayout layout)
    {
        using Stream points = InputFile.Open(path, out _), offsets = InputFile.Open(path, out _);
        (indices.Position, offsets.Position) = (layout.IndicesAt, layout.OffsetsAt ?? 0);
        long start = layout.OffsetsAt is null || layout.Lines == 0 ? 0 : ReadInteger(offsets, layout.IndexBytes);
        for (long line = 0; line < layout.Lines; line++)
        {
            long length = layout.OffsetsAt is null ? ReadInteger(indices, 4) : ReadInteger(offsets, layout.IndexBytes) - start;
            TractogramFile.CheckPointCount(length);
            start += length;
            yield return SpaceNote.ToRas(ReadLine(indices, points, (int)length, layout), layout.IsLps);
        }
    }

    private static Vector3[] ReadLine(Stream indices, Stream points, int length, VtkTractLayout layout)
    {
        byte[] cell = new byte[length * layout.IndexBytes];
        indices.ReadExactly(cell);
        var line = new Vector3[length];
        for (int i = 0, run; i < length; i += run)
        {
            long first = Integer(cell, i, layout.IndexBytes);
            for (run = 1; i + run < length && Integer(cell, i + run, layout.IndexBytes) == first + run;)
            {
                run++;
            }

            points.Position = first >= 0 && first <= layout.Points - run
                ? layout.PointsAt + first * layout.PointBytes
                : throw new InputException($"a line names a point beyond the {layout.Points} that the file holds.");
            ReadPoints(points, MemoryMarshal.Cast<Vector3, float>(line.AsSpan(i, run)), isDouble: layout.PointBytes == 24);
        }

        return line;
    }

    private static void ReadPoints(Stream points, Span<float> values, bool isDouble)
    {
        if (!isDouble)
        {
            points.ReadValues(values, bigEndian: true);
            return;
        }

        double[] stored = new double[values.Length];
        points.ReadValues(stored.AsSpan(), bigEndian: true);
        TensorPrimitives.ConvertTruncating<double, float>(stored, values);
    }

    private static long ReadInteger(Stream stream, int bytes)
    {
        Span<byte> stored = stackalloc byte[bytes];
        stream.ReadExactly(stored);
        return Integer(stored, 0, bytes);
    }

    private static long Integer(ReadOnlySpan<byte> stored, int index, int bytes) =>
        bytes == 8 ? BinaryPrimitives.ReadInt64BigEndian(stored[(8 * index)..]) : BinaryPrimitives.ReadInt32BigEndian(stored[(4 * index)..]);
}
