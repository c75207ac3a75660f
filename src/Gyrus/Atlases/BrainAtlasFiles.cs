using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Nifti;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Atlases;

/// <summary>The stored form of a <see cref="BrainAtlas"/>, in a folder or built into the library.</summary>
internal static class BrainAtlasFiles
{
    private const int FormatVersion = 1;
    private const string Manifest = "atlas.json", Table = "structures.tsv";
    private const string Template = "template.nii.gz", Priors = "priors.nii.gz", Topology = "topology.nii.gz";

    public static BrainAtlas ReadBuiltIn()
    {
        static Stream Open(string name) => typeof(BrainAtlas).Assembly.GetManifestResourceStream("Colin27/" + name)!;
        using var table = new StreamReader(Open(Table));
        using JsonDocument manifest = JsonDocument.Parse(Open(Manifest));
        return Assemble(
            NameIn(manifest.RootElement),
            ReadStructures(TextTable.Parse(table.ReadToEnd())),
            name => NiftiReader.Open(name, new GZipStream(Open(name), CompressionMode.Decompress), long.MaxValue));
    }

    public static BrainAtlas Read(string folder)
    {
        string manifest = Path.Combine(folder, Manifest);
        string name = InputFile.Guard(manifest, () => NameIn(JsonFile.Read(manifest)));
        return Assemble(name, ReadStructures(TextTable.Read(Path.Combine(folder, Table))), file => ImageFormats.Open(Path.Combine(folder, file)));
    }

    /// <param name="atlas">An atlas whose template holds whole numbers up to 255.</param>
    /// <param name="pathOf">Gives the path for each file's name.</param>
    public static void Write(BrainAtlas atlas, Func<string, string> pathOf)
    {
        ImageFile.Write(pathOf(Template), atlas.Template.As<float, byte>());
        ImageFile.Write(pathOf(Topology), atlas.Topology);
        ImageFile.WriteFrames(pathOf(Priors), atlas.Priors.Grid, atlas.Structures.Count, i => atlas.Priors.Of(atlas.Structures[i].Id));
        TableWriter.Write(
            pathOf(Table),
            ["index", "name", "color", "kind", "side"],
            atlas.Structures.Select(s => new object[] { s.Id, s.Label.Name, $"#{s.Label.Colour:x6}", s.Kind.Spelling(), s.Side.Spelling() }));
        JsonFile.Write(pathOf(Manifest), new JsonObject { ["formatVersion"] = FormatVersion, ["name"] = atlas.Name });
    }

    private static string NameIn(JsonElement manifest) =>
        NumberText.TryParse(manifest.Member("formatVersion")?.ToString(), out double version) && version == FormatVersion
            ? manifest.Member("name")?.ToString() ?? "unnamed"
            : throw new InputException($"this version of Gyrus reads atlases whose \"formatVersion\" is {FormatVersion}.");

    private static BrainStructure[] ReadStructures(TextTable table)
    {
        (int id, int name, int colour, int kind, int side) =
            (table.Require("index"), table.Require("name"), table.Find("color", "colour"), table.Require("kind"), table.Require("side"));
        BrainStructure[] structures = [.. table.Rows.Select(row => new BrainStructure(
            LabelIn(row, row.Integer(id), row[name], row[colour]), Choice<StructureKind>(row, kind), Choice<Side>(row, side)))];
        if (structures.DistinctBy(structure => structure.Id).Count() < structures.Length)
        {
            throw table.Fault("two structures have the same index.");
        }

        int Count(StructureKind wanted) => structures.Count(structure => structure.Kind == wanted);
        return Count(StructureKind.Background) == 1 && Count(StructureKind.Csf) == 1
            && Count(StructureKind.Cortex) > 0 && Count(StructureKind.White) > 0
            ? structures
            : throw table.Fault("an atlas needs one structure of kind background, one of kind csf, and at least one each of cortex and white.");
    }

    private static Label LabelIn(TextRow row, int id, string name, string colour) =>
        id is < 1 or > byte.MaxValue ? throw row.Fault($"the index {id} is outside 1 to 255.")
        : colour.Length == 0 ? Label.WithDefaultColour(id, name)
        : int.TryParse(colour.TrimStart('#'), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out int rgb) ? new Label(id, name, rgb & 0xffffff)
        : throw row.Fault($"'{colour}' is not a colour such as #ff8000.");

    private static T Choice<T>(TextRow row, int column)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => value!.Value.Spelling().Equals(row[column], StringComparison.OrdinalIgnoreCase))
        ?? throw row.Fault($"'{row[column]}' is not one of {string.Join(", ", Enum.GetValues<T>().Select(value => value.Spelling()))}.");

    private static BrainAtlas Assemble(string name, BrainStructure[] structures, Func<string, ImageSource> open)
    {
        using ImageSource template = open(Template), topologySource = open(Topology), priorSource = open(Priors);
        if (priorSource.Header.Volumes != structures.Length)
        {
            throw new InputException(
                priorSource.Path, $"it has {priorSource.Header.Volumes} volumes, but {Table} lists {structures.Length} structures.");
        }

        // Bytes hold probabilities times 255; any other type holds the probabilities themselves.
        bool inBytes = priorSource.Header is { Type: VoxelType.UInt8, IsScaled: false };
        ShapePriors? priors = null;
        foreach ((BrainStructure structure, Volume<byte> weights) in
            structures.Zip(inBytes ? priorSource.Volumes<byte>() : priorSource.Volumes<float>().Select(ShapePriors.ToWeights)))
        {
            (priors ??= new ShapePriors(weights.Grid)).Add(structure.Id, weights);
        }

        Volume<byte> topology = topologySource.Volumes<byte>().First();
        byte[] ids = [.. structures.Select(structure => structure.Id)];
        if (topology.Data.AsSpan().IndexOfAnyExcept(ids) is >= 0 and var stray)
        {
            throw new InputException(topologySource.Path, $"it holds the value {topology.Data[stray]}, which {Table} does not list.");
        }

        return structures.FirstOrDefault(structure => !structure.IsExterior && !topology.Data.Contains(structure.Id)) is { } missing
            ? throw new InputException(topologySource.Path, $"it has no voxel of structure {missing.Id}, {missing.Label.Name}.")
            : new BrainAtlas(name, structures, template.Volumes<float>().First().WithoutMissing(), priors!, topology);
    }
}
