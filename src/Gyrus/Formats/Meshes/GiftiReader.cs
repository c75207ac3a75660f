using System.Globalization;
using System.Numerics;
using System.Text.Unicode;
using System.Xml;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Formats.Meshes;

/// <summary>Reads GIFTI. The document type is ignored, so nothing is fetched and no entity is expanded.</summary>
internal sealed class GiftiReader
{
    private const int DeepestNesting = 16;
    private const long MostValues = 500_000_000;

    /// <summary>FreeSurfer gives the time step in milliseconds and others in seconds; no repetition time reaches this many seconds.</summary>
    private const double LeastMilliseconds = 50;

    private static readonly string[] ParameterNames = ["intent_p1", "intent_p2", "intent_p3"];
    private static readonly string[] Statistics = ["CORREL", "TTEST", "FTEST", "ZSCORE", "CHISQ", "BETA", "PVAL", "LOGPVAL", "LOG10PVAL"];
    private readonly XmlReader xml;
    private readonly string folder;
    private readonly Dictionary<string, string> fileMetadata = [];
    private readonly Dictionary<string, long> externalBytes = [];
    private readonly List<GiftiArray> arrays = [];
    private readonly List<Label> table = [];
    private readonly List<VertexMap> maps = [];
    private readonly List<VertexLabels> labels = [];
    private Vector3[]? vertices;
    private int[]? triangles;
    private string key = "";
    private long values;
    private bool inArray;

    private GiftiReader(XmlReader xml, string folder) => (this.xml, this.folder) = (xml, folder);

    public static SurfaceContent Read(ArraySegment<byte> bytes, string path)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true };
        try
        {
            using TextReader text = Utf8.IsValid(bytes)
                ? new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count))
                : new StringReader(TextFile.Decode(bytes));
            using var xml = XmlReader.Create(text, settings);
            var reader = new GiftiReader(xml, Path.GetDirectoryName(Path.GetFullPath(path)) ?? "");
            reader.ReadDocument();
            return reader.Content(MeshMetadata.FromName(path));
        }
        catch (XmlException error)
        {
            throw new InputException($"the XML is damaged or cut short: {error.Message}");
        }
    }

    private void ReadDocument()
    {
        if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "GIFTI")
        {
            throw new InputException("this is a web page or other markup, not GIFTI; if it was downloaded, download it again.");
        }

        while (!xml.EOF)
        {
            if (xml.Depth > DeepestNesting)
            {
                throw new InputException($"the XML is nested more than {DeepestNesting} deep, which is the limit.");
            }

            inArray &= xml.Depth > 1;
            if (xml.NodeType != XmlNodeType.Element || !TryConsumeElement())
            {
                xml.Read();
            }
        }
    }

    private bool TryConsumeElement()
    {
        switch (xml.LocalName)
        {
            case "DataArray":
                arrays.Add(new GiftiArray(xml));
                inArray = true;
                return false;
            case "Name":
                key = xml.ReadElementContentAsString().Trim();
                return true;
            case "Value":
                (inArray ? arrays[^1].Metadata : fileMetadata)[key] = xml.ReadElementContentAsString().Trim();
                return true;
            case "Label":
                table.Add(ReadLabel());
                return true;
            case "DataSpace" when inArray:
                arrays[^1].IsInScannerSpace |= xml.ReadElementContentAsString().Contains("SCANNER_ANAT", StringComparison.Ordinal);
                return true;
            case "Data" when inArray:
                ReadData(arrays[^1], xml.ReadElementContentAsString());
                CountExternalBytes(arrays[^1]);
                return true;
            default:
                return false;
        }
    }

    private Label ReadLabel()
    {
        int id = (int)NumberText.Finite(xml.GetAttribute("Key") ?? xml.GetAttribute("Index") ?? "", "a label's key");
        int? Channel(string name) =>
            xml.GetAttribute(name) is { } text ? (int)Math.Round(255 * Math.Clamp(NumberText.Finite(text, name), 0, 1)) : null;
        int? colour = Channel("Red") << 16 | Channel("Green") << 8 | Channel("Blue");
        string name = xml.ReadElementContentAsString().Trim();
        return colour is null ? Label.WithDefaultColour(id, name) : new Label(id, name, colour.Value);
    }

    private void ReadData(GiftiArray array, string data)
    {
        SurfaceContent.RequireFewArrays(Math.Max(arrays.Count, (long)maps.Count + labels.Count + array.Columns));
        values += array.Length;
        switch (array.Intent)
        {
            case var _ when values > MostValues:
                throw new InputException($"the arrays declare more than {MostValues / 1_000_000} million values, which is the limit.");
            case "POINTSET" when vertices is null && array.Columns == 3:
                vertices = ByteCursor.AsPoints(array.Decode<float>(data, folder));
                break;
            case "TRIANGLE" when triangles is null && array.Columns == 3:
                triangles = array.Decode<int>(data, folder);
                break;
            case "POINTSET" or "TRIANGLE":
                throw new InputException($"there must be only one {array.Intent} array, of three columns.");
            case "NODE_INDEX":
                throw new InputException("the data is sparse (NODE_INDEX); rewrite it with a value for every vertex.");
            case "LABEL":
                labels.AddRange(Columns<int>(array, data).Select(column => new VertexLabels(column.Name, column.Values, table)));
                break;
            default:
                maps.AddRange(Columns<float>(array, data).Select(column => new VertexMap(column.Name, column.Values)
                {
                    Statistic = Statistics.Contains(array.Intent) ? array.Intent : null,
                    StatisticParameters = [.. ParameterNames.Select(name => (name, array.Metadata.GetValueOrDefault(name)))],
                }));
                break;
        }
    }

    /// <summary>Arrays that share their bytes could make a small file yield any amount of data.</summary>
    private void CountExternalBytes(GiftiArray array)
    {
        string name = array.ExternalName;
        long total = externalBytes[name] = externalBytes.GetValueOrDefault(name) + (array.IsExternal ? array.StoredBytes : 0);
        if (array.IsExternal && total > InputFile.Length(Path.Combine(folder, name)))
        {
            throw new InputException($"the arrays together are longer than their external data, '{NumberText.Excerpt(name)}'.");
        }
    }

    private IEnumerable<(string Name, T[] Values)> Columns<T>(GiftiArray array, string data)
        where T : unmanaged, INumber<T>
    {
        T[] all = array.Decode<T>(data, folder);
        string name = array.Metadata.GetValueOrDefault("Name") ?? $"array {arrays.Count}";
        return array.Columns == 1 ? [(name, all)] : Enumerable.Range(0, array.Columns).Select(column =>
            ($"{name} {column + 1}", Enumerable.Range(0, array.Rows).Select(row => all[row * array.Columns + column]).ToArray()));
    }

    private SurfaceContent Content(MeshMetadata fromName)
    {
        GiftiArray? points = arrays.Find(array => array.Intent == "POINTSET");
        string? Entry(string name) => arrays.Select(array => array.Metadata).Append(fileMetadata)
            .Select(entries => entries.GetValueOrDefault(name)).FirstOrDefault(value => !string.IsNullOrEmpty(value));
        double step = double.TryParse(Entry("TimeStep"), CultureInfo.InvariantCulture, out double given) && double.IsFinite(given)
            ? Math.Max(given, 0)
            : 0;
        var metadata = new MeshMetadata
        {
            Structure = Entry("AnatomicalStructurePrimary") ?? fromName.Structure,
            Boundary = Entry("AnatomicalStructureSecondary"),
            Geometry = Entry("GeometricType"),
            FrameSeconds = step >= LeastMilliseconds ? step / 1000 : step,
        };
        FreeSurferVolume? volume = points is { IsInScannerSpace: false } && metadata.IsAnatomical
            ? FreeSurferVolume.FromGifti(points.Metadata)
            : null;
        Mesh? mesh = vertices is null ? null : MeshBuilder.Checked(vertices, triangles ?? []);
        return new SurfaceContent
        {
            Format = "GIFTI",
            Mesh = volume is null ? mesh : mesh?.Transformed(volume.StoredToScanner),
            Maps = maps,
            Labels = labels,
            Metadata = metadata with { Volume = volume },
            Intent = arrays.Find(array => array.Intent is "SHAPE" or "TIME_SERIES")?.Intent ?? "NONE",
        };
    }
}
