using System.Text;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Vtk;

/// <summary>Reads legacy VTK polygonal data and unstructured grids, versions 1.0 to 5.1, as text or binary.</summary>
internal sealed class VtkReader
{
    private const string Signature = "# vtk DataFile";
    private const int LineCell = 3, PolylineCell = 4, TriangleCell = 5, StripCell = 6, PolygonCell = 7, QuadCell = 9;
    private readonly VtkPolyData data = new();
    private readonly ByteCursor cursor;
    private VtkCells mixedCells = VtkCells.None;
    private List<VtkArray> attributes = [];
    private int tuples;
    private string[] words = [];

    private VtkReader(ReadOnlyMemory<byte> bytes) => cursor = new ByteCursor(bytes) { BigEndian = true };

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.Length >= Signature.Length && Ascii.EqualsIgnoreCase(start[..Signature.Length], Signature);

    public static VtkPolyData Read(string path) => InputFile.Guard(path, () => Read(WholeFile.AsPlainText(WholeFile.Read(path))));

    public static VtkPolyData Read(ArraySegment<byte> bytes) =>
        Recognises(bytes) ? new VtkReader(bytes).ReadAll() : throw new InputException("this is not a legacy VTK file.");

    private VtkPolyData ReadAll()
    {
        bool isLps = ReadHeader();
        while (cursor.HasWord)
        {
            words = cursor.Words();
            ReadSection();
        }

        int points = data.Points.Length;
        if (new[] { data.Polygons, data.Strips, data.Lines }.Any(cells => cells.Indices.Any(index => index < 0 || index >= points)))
        {
            throw new InputException($"a cell names a point beyond the {points} that the file holds.");
        }

        if (data.PointData.Find(array => array.Values.Length != (long)points * array.Components) is { } odd)
        {
            throw new InputException($"the array '{NumberText.Excerpt(odd.Name)}' does not have a value for each of the {points} points.");
        }

        SpaceNote.ToRas(data.Points, isLps);
        return data;
    }

    private bool ReadHeader()
    {
        cursor.Line();
        bool isLps = SpaceNote.SaysLps(cursor.NextIs("ASCII") || cursor.NextIs("BINARY") ? "" : string.Join(' ', cursor.Words()));
        cursor.IsText = cursor.Words()[0].ToUpperInvariant() switch
        {
            "ASCII" => true,
            "BINARY" => false,
            _ => throw new InputException("the third line of a VTK file must say ASCII or BINARY."),
        };
        string kind = cursor.Words()[^1].ToUpperInvariant();
        return kind is "POLYDATA" or "UNSTRUCTURED_GRID"
            ? isLps
            : throw new InputException($"this VTK file holds {NumberText.Excerpt(kind)}, but only POLYDATA and UNSTRUCTURED_GRID are read.");
    }

    private void ReadSection()
    {
        switch (Word(0).ToUpperInvariant())
        {
            case "POINTS":
                data.Points = cursor.Points(Count(1), VtkTypes.Parse(Word(2)));
                break;
            case "POLYGONS":
                data.Polygons = ReadCells();
                break;
            case "TRIANGLE_STRIPS":
                data.Strips = ReadCells();
                break;
            case "LINES":
                data.Lines = ReadCells();
                break;
            case "VERTICES" or "CELLS":
                mixedCells = ReadCells();
                break;
            case "CELL_TYPES":
                SortCells(cursor.Numbers<int>(Count(1), VoxelType.Int32));
                break;
            case "POINT_DATA":
                (attributes, tuples) = (data.PointData, Count(1));
                break;
            case "CELL_DATA":
                (attributes, tuples) = (data.CellData, Count(1));
                break;
            case "METADATA":
                SkipParagraph();
                break;
            case var keyword:
                ReadAttribute(keyword);
                break;
        }
    }

    private void ReadAttribute(string keyword)
    {
        data.HasOtherArrays |= keyword is "NORMALS" or "TEXTURE_COORDINATES" or "COLOR_SCALARS";
        switch (keyword)
        {
            case "SCALARS":
                _ = cursor.NextIs("LOOKUP_TABLE") ? cursor.Words() : null;
                ReadArray(Word(1), words.Length > 3 ? Count(3) : 1, tuples, Word(2));
                break;
            case "VECTORS" or "TENSORS" or "TENSORS6" or "GLOBAL_IDS" or "PEDIGREE_IDS":
                ReadArray(Word(1), keyword switch { "VECTORS" => 3, "TENSORS" => 9, "TENSORS6" => 6, _ => 1 }, tuples, Word(2));
                break;
            case "NORMALS":
                cursor.Numbers<float>(3L * tuples, VtkTypes.Parse(Word(2)));
                break;
            case "TEXTURE_COORDINATES":
                cursor.Numbers<float>((long)Count(2) * tuples, VtkTypes.Parse(Word(3)));
                break;
            case "COLOR_SCALARS" or "LOOKUP_TABLE":
                cursor.Numbers<byte>((long)Count(2) * (keyword == "LOOKUP_TABLE" ? 4 : tuples), VoxelType.UInt8);
                break;
            case "FIELD":
                ReadField(Count(2));
                break;
            case not ['#', ..]:
                throw new InputException($"'{NumberText.Excerpt(Word(0))}' stands where a VTK keyword is needed; a count before it may be wrong.");
        }
    }

    private void ReadField(int arrays)
    {
        while (arrays > 0)
        {
            words = cursor.Words();
            if (words is ["METADATA"])
            {
                SkipParagraph();
                continue;
            }

            arrays--;
            if (words is not ["NULL_ARRAY"])
            {
                ReadArray(Word(0), Count(1), Count(2), Word(3));
            }
        }
    }

    private void ReadArray(string name, int components, int count, string type)
    {
        if (type is "string" or "utf8_string")
        {
            data.HasOtherArrays = true;
            SkipStrings((long)components * count);
            return;
        }

        VoxelType stored = VtkTypes.Parse(type);
        double[] values = cursor.Numbers<double>((long)components * count, stored);
        if (values.Length > 0)
        {
            attributes.Add(new VtkArray(Uri.UnescapeDataString(name), components, values, stored is not (VoxelType.Float32 or VoxelType.Float64)));
        }
    }

    private void SkipStrings(long count)
    {
        for (long i = 0; i < count; i++)
        {
            if (cursor.IsText)
            {
                cursor.RawLine();
                continue;
            }

            // The top two bits tell whether the length takes 8, 4, 2 or 1 bytes.
            byte first = cursor.Take(1)[0];
            cursor.Take(cursor.Take((8 >> (first >> 6)) - 1).ToArray().Aggregate(first & 63L, (length, next) => length << 8 | next));
        }
    }

    private void SkipParagraph()
    {
        for (bool ended = false; !ended && cursor.HasWord;)
        {
            ended = cursor.Line().Length == 0;
        }
    }

    private void SortCells(int[] types)
    {
        if (types.Length != mixedCells.Count || types.Any(type => type is > PolygonCell and not QuadCell))
        {
            throw new InputException(
                "the grid holds cells other than lines and polygons, or its cell types do not match its cells; extract its surface first.");
        }

        data.Lines = mixedCells.Where(cell => types[cell] is LineCell or PolylineCell);
        data.Strips = mixedCells.Where(cell => types[cell] is StripCell);
        data.Polygons = mixedCells.Where(cell => types[cell] is TriangleCell or PolygonCell or QuadCell);
    }

    private VtkCells ReadCells() => VtkCells.Read(cursor, Count(1), Count(2));

    private int Count(int position) => ByteCursor.ParseCount(Word(position), $"a count of {NumberText.Excerpt(words[0])}");

    private string Word(int position) =>
        position < words.Length
            ? words[position]
            : throw new InputException($"the line '{NumberText.Excerpt(string.Join(' ', words))}' is incomplete.");
}
