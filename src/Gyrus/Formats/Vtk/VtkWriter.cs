using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Gyrus.Formats.Vtk;

/// <summary>Writes binary legacy VTK in the version 3.0 layout, which old and new readers take.</summary>
internal static class VtkWriter
{
    public static void Write(Stream stream, VtkPolyData data)
    {
        Line(stream, $"# vtk DataFile Version 3.0\n{SpaceNote.Ras}\nBINARY\nDATASET POLYDATA");
        Block<float>(stream, $"POINTS {data.Points.Length} float", MemoryMarshal.Cast<Vector3, float>(data.Points));
        foreach ((string keyword, VtkCells cells) in new[] { ("LINES", data.Lines), ("POLYGONS", data.Polygons), ("TRIANGLE_STRIPS", data.Strips) })
        {
            if (cells.Count > 0)
            {
                Block<int>(stream, $"{keyword} {cells.Count} {cells.Count + cells.Indices.Length}", cells.ToCounted());
            }
        }

        WriteArrays(stream, "POINT_DATA", data.PointData);
    }

    /// <summary>Readers show the first SCALARS and skip later ones by default, so the other arrays go into a FIELD.</summary>
    public static void WriteArrays(Stream stream, string section, List<VtkArray> arrays)
    {
        int scalars = arrays is [{ Components: 1 }, ..] ? 1 : 0;
        HashSet<string> names = [];
        for (int i = 0; i < arrays.Count; i++)
        {
            VtkArray array = arrays[i];
            int tuples = array.Values.Length / array.Components;
            string name = Uri.EscapeDataString(array.Name.Length > 0 && names.Add(array.Name) ? array.Name : $"{array.Name}_{i + 1}");
            string type = array.IsInteger ? "int" : "float";
            string header = (i == 0 ? $"{section} {tuples}\n" : "") + (i == scalars ? $"FIELD FieldData {arrays.Count - scalars}\n" : "")
                + (i < scalars ? $"SCALARS {name} {type} 1\nLOOKUP_TABLE default" : $"{name} {array.Components} {tuples} {type}");
            Block<int>(stream, header,
                Array.ConvertAll(array.Values, value => array.IsInteger ? (int)value : BitConverter.SingleToInt32Bits((float)value)));
        }
    }

    private static void Block<T>(Stream stream, string header, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Line(stream, header);
        stream.WriteValues(values, bigEndian: true);
        Line(stream, "");
    }

    private static void Line(Stream stream, string text) => stream.Write(Encoding.ASCII.GetBytes(text + "\n"));
}
