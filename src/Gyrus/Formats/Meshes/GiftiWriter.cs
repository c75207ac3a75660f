using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using Gyrus.Imaging;

namespace Gyrus.Formats.Meshes;

/// <summary>Writes GIFTI 1.0 with compressed little-endian arrays.</summary>
internal sealed class GiftiWriter
{
    private const string ScannerSpace = "NIFTI_XFORM_SCANNER_ANAT";
    private readonly XmlWriter xml;

    private GiftiWriter(XmlWriter xml) => this.xml = xml;

    public static void Write(Stream stream, SurfaceContent content)
    {
        using var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        new GiftiWriter(xml).WriteDocument(content);
    }

    private static string Text(double number) => number.ToString("G9", CultureInfo.InvariantCulture);

    private static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? " " : rune.ToString()));

    private void WriteDocument(SurfaceContent content)
    {
        int arrays = (content.Mesh is null ? 0 : 2) + content.Maps.Count + content.Labels.Count;
        string? timeStep = content.Metadata.FrameSeconds > 0 ? Text(content.Metadata.FrameSeconds) : null;
        Start("GIFTI", ("Version", "1.0"), ("NumberOfDataArrays", Text(arrays)));
        WriteMetadata(("AnatomicalStructurePrimary", content.Metadata.Structure), ("TimeStep", timeStep));
        WriteTable(content.Labels.SelectMany(labels => labels.CompleteTable()).DistinctBy(label => label.Id));
        if (content.Mesh is { } mesh)
        {
            WriteMesh(mesh, content.Metadata);
        }

        foreach (VertexMap map in content.Maps)
        {
            StartArray(map.Statistic ?? (timeStep is not null ? "TIME_SERIES" : content.Intent), "FLOAT32", map.Values.Length, columns: 1);
            WriteMetadata([("Name", map.Name), ("TimeStep", timeStep), .. map.StatisticParameters]);
            EndArray(map.Values);
        }

        foreach (VertexLabels labels in content.Labels)
        {
            StartArray("LABEL", "INT32", labels.Ids.Length, columns: 1);
            WriteMetadata(("Name", labels.Name));
            EndArray(labels.Ids);
        }

        xml.WriteEndDocument();
    }

    private void WriteMesh(Mesh mesh, MeshMetadata metadata)
    {
        StartArray("POINTSET", "FLOAT32", mesh.Vertices.Length, columns: 3);
        WriteMetadata(
            ("AnatomicalStructurePrimary", metadata.Structure),
            ("AnatomicalStructureSecondary", metadata.Boundary),
            ("GeometricType", metadata.Geometry ?? "Anatomical"));
        Start("CoordinateSystemTransformMatrix");
        xml.WriteElementString("DataSpace", ScannerSpace);
        xml.WriteElementString("TransformedSpace", ScannerSpace);
        xml.WriteElementString("MatrixData", "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1");
        xml.WriteEndElement();
        EndArray(mesh.Vertices);
        StartArray("TRIANGLE", "INT32", mesh.TriangleCount, columns: 3);
        WriteMetadata();
        EndArray(mesh.Triangles);
    }

    private void WriteTable(IEnumerable<Label> table)
    {
        Start("LabelTable");
        foreach (Label label in table)
        {
            string Channel(int shift) => Text((label.Colour >> shift & 255) / 255.0);
            string key = label.Id.ToString(CultureInfo.InvariantCulture);
            Start("Label", ("Key", key), ("Red", Channel(16)), ("Green", Channel(8)), ("Blue", Channel(0)), ("Alpha", label.Id == 0 ? "0" : "1"));
            xml.WriteString(Printable(label.Name));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private void WriteMetadata(params (string Name, string? Value)[] entries)
    {
        Start("MetaData");
        foreach ((string name, string? value) in entries.Where(entry => entry.Value is not null))
        {
            Start("MD");
            xml.WriteElementString("Name", name);
            xml.WriteElementString("Value", Printable(value!));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private void StartArray(string intent, string type, int rows, int columns) => Start("DataArray",
    [
        ("Intent", "NIFTI_INTENT_" + intent), ("DataType", "NIFTI_TYPE_" + type), ("ArrayIndexingOrder", "RowMajorOrder"),
        ("Dimensionality", columns > 1 ? "2" : "1"), .. new[] { ("Dim0", Text(rows)), ("Dim1", Text(columns)) }.Take(columns > 1 ? 2 : 1),
        ("Encoding", "GZipBase64Binary"), ("Endian", "LittleEndian"), ("ExternalFileName", ""), ("ExternalFileOffset", ""),
    ]);

    private void EndArray<T>(T[] values)
        where T : unmanaged
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            zlib.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        Start("Data");
        xml.WriteBase64(packed.GetBuffer(), 0, (int)packed.Length);
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void Start(string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        Array.ForEach(attributes, attribute => xml.WriteAttributeString(attribute.Name, attribute.Value));
    }
}
