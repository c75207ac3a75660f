using System.Numerics;
using System.Text;
using Gyrus.Formats.Vtk;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Tracts;

/// <summary>Writes streamlines as the lines of binary legacy VTK polygonal data.</summary>
internal static class VtkTractWriter
{
    public static void Write(Stream stream, IEnumerable<Vector3[]> streamlines, bool lps, StreamlineValues values)
    {
        // VTK lists all points before any line, so the lengths wait in a temporary file.
        using var lengths = new FileStream(
            Path.Combine(Path.GetTempPath(), $"gyrus-{Path.GetRandomFileName()}"), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16,
            FileOptions.DeleteOnClose);
        Matrix4x4 toStored = (lps ? SpaceNote.LpsFlip : Affine.Identity).ToMatrix();
        (long points, int lines) = (0, 0);
        stream.Write(Header(0, lps));
        foreach (Vector3[] line in streamlines)
        {
            (points, lines) = (points + line.Length, lines + 1);
            if (points + lines > int.MaxValue)
            {
                throw new InputException("a legacy VTK file holds at most 2 billion points; write .tck or .trk instead.");
            }

            stream.WritePoints(line, toStored, bigEndian: true);
            lengths.WriteValues<int>([line.Length]);
        }

        stream.Write(Encoding.ASCII.GetBytes($"\nLINES {lines} {points + lines}\n"));
        lengths.Position = 0;
        WriteCells(stream, lengths, lines);
        stream.Write("\n"u8);
        VtkWriter.WriteArrays(stream, "CELL_DATA", [.. values.ForLines.Select(AsArray)]);
        VtkWriter.WriteArrays(stream, "POINT_DATA", [.. values.AtPoints.Select(AsArray)]);
        stream.Position = 0;
        stream.Write(Header(points, lps));
    }

    private static VtkArray AsArray(StreamlineValues.Column column) =>
        new(column.Name, column.Width, Array.ConvertAll(column.Values, value => (double)value));

    /// <summary>Blanks after the title keep the length the same for any count, so the count can be filled in last.</summary>
    private static byte[] Header(long points, bool lps)
    {
        string count = $"{points}", title = lps ? SpaceNote.Ras.Replace("RAS", "LPS", StringComparison.Ordinal) : SpaceNote.Ras;
        return Encoding.ASCII.GetBytes(
            $"# vtk DataFile Version 3.0\n{title}{new string(' ', 10 - count.Length)}\nBINARY\nDATASET POLYDATA\nPOINTS {count} float\n");
    }

    private static void WriteCells(Stream stream, Stream lengths, int lines)
    {
        int[] cell = new int[1];
        for (int line = 0, next = 0; line < lines; line++)
        {
            lengths.ReadValues(cell.AsSpan(0, 1), bigEndian: false);
            int length = cell[0];
            Array.Resize(ref cell, Math.Max(cell.Length, length + 1));
            for (int i = 1; i <= length; i++)
            {
                cell[i] = next++;
            }

            ByteOrder.Reverse(cell.AsSpan(0, length + 1));
            stream.WriteValues<int>(cell.AsSpan(0, length + 1));
        }
    }
}
