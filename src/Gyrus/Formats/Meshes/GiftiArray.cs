using System.IO.Compression;
using System.Numerics;
using System.Text;
using System.Xml;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Meshes;

/// <summary>The description of one GIFTI data array, and the decoding of its values.</summary>
internal sealed class GiftiArray
{
    private readonly VoxelType type;
    private readonly string encoding, externalOffset;
    private readonly bool bigEndian, columnMajor;

    /// <summary>Takes the attributes of a DataArray element.</summary>
    public GiftiArray(XmlReader xml)
    {
        string Text(string attribute) => xml.GetAttribute(attribute)?.Trim() ?? "";
        int Count(string attribute) => ByteCursor.ParseCount(Text(attribute), attribute);
        Intent = Text("Intent").ToUpperInvariant().Replace("NIFTI_INTENT_", "", StringComparison.Ordinal);
        type = Enum.GetValues<VoxelType>().FirstOrDefault(known =>
            known.Channels() == 1 && Text("DataType").Equals($"NIFTI_TYPE_{known}", StringComparison.OrdinalIgnoreCase));
        int dimensions = Count("Dimensionality");
        if (type == default || dimensions is < 1 or > 6 || Enumerable.Range(2, Math.Max(dimensions - 2, 0)).Any(axis => Count($"Dim{axis}") != 1))
        {
            throw new InputException(
                $"an array has type '{NumberText.Excerpt(Text("DataType"))}' and {dimensions} dimensions; only tables of real numbers are read.");
        }

        (Rows, Columns) = (Count("Dim0"), dimensions > 1 ? Count("Dim1") : 1);
        (encoding, ExternalName, externalOffset) = (Text("Encoding"), Text("ExternalFileName"), Text("ExternalFileOffset"));
        bigEndian = Text("Endian").Contains("big", StringComparison.OrdinalIgnoreCase);
        columnMajor = Text("ArrayIndexingOrder").Contains("col", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The intent without its prefix, such as POINTSET.</summary>
    public string Intent { get; }

    public int Rows { get; }

    public int Columns { get; }

    public long Length => (long)Rows * Columns;

    public long StoredBytes => Length * type.Bytes();

    public bool IsExternal => encoding is "ExternalFileBinary" or "GIFTI_ENCODING_EXTBIN";

    public string ExternalName { get; }

    public Dictionary<string, string> Metadata { get; } = [];

    public bool IsInScannerSpace { get; set; }

    /// <summary>The values, row after row.</summary>
    public T[] Decode<T>(string data, string folder)
        where T : unmanaged, INumber<T>
    {
        var cursor = new ByteCursor(Bytes(data, folder)) { IsText = encoding is "ASCII" or "GIFTI_ENCODING_ASCII", BigEndian = bigEndian };
        T[] values = cursor.Numbers<T>(Length, type);
        return cursor.HasWord ? throw TooLong()
            : columnMajor && Columns > 1 ? [.. Enumerable.Range(0, values.Length).Select(i => values[i % Columns * Rows + i / Columns])] : values;
    }

    private static byte[] FromBase64(string data)
    {
        try
        {
            return Convert.FromBase64String(data);
        }
        catch (FormatException)
        {
            throw new InputException("an array's Base64 text is damaged; copy or download the file again.");
        }
    }

    private InputException TooLong() => new($"an array holds more than the {Rows} × {Columns} values that it declares.");

    private byte[] Bytes(string data, string folder) => encoding switch
    {
        "ASCII" or "GIFTI_ENCODING_ASCII" => Encoding.UTF8.GetBytes(data),
        "Base64Binary" or "GIFTI_ENCODING_B64BIN" => FromBase64(data),
        "GZipBase64Binary" or "GIFTI_ENCODING_B64GZ" => Inflate(FromBase64(data)),
        _ when IsExternal => ReadExternal(folder),
        _ => throw new InputException($"'{NumberText.Excerpt(encoding)}' is not a GIFTI encoding."),
    };

    private byte[] Inflate(byte[] packed)
    {
        using Stream stream = packed is [0x1f, 0x8b, ..]
            ? new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)
            : new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = ReadFrom(stream, packed.LongLength * InputFile.LargestGzipRatio);
        return stream.ReadByte() < 0 ? bytes : throw TooLong();
    }

    private byte[] ReadExternal(string folder)
    {
        string path = Path.Combine(folder, ExternalName);
        if (ExternalName.AsSpan().ContainsAny('/', '\\', ':') || !File.Exists(path))
        {
            throw new InputException(
                $"the external data '{NumberText.Excerpt(ExternalName)}' must be a file in the same folder, named without a path.");
        }

        using FileStream stream = InputFile.OpenPlain(path);
        stream.Skip(externalOffset.Length == 0 ? 0 : ByteCursor.ParseCount(externalOffset, "ExternalFileOffset"));
        return ReadFrom(stream, stream.Length - stream.Position);
    }

    private byte[] ReadFrom(Stream stream, long mostBytes) =>
        StoredBytes <= Math.Min(mostBytes, Array.MaxLength) ? Growth.ReadBytes(stream, (int)StoredBytes) : throw new EndOfStreamException();
}
