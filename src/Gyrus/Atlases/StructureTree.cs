using System.Globalization;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Atlases;

/// <summary>Named structures and which is part of which, in the order of their table. A plain list of names is a tree of roots.</summary>
internal sealed class StructureTree
{
    public const int MostLevels = 64;
    private readonly Dictionary<int, Structure> byId;

    public StructureTree(IEnumerable<Structure> structures)
    {
        Structures = [.. structures.DistinctBy(structure => structure.Label.Id)];
        byId = Structures.ToDictionary(structure => structure.Label.Id);
    }

    public IReadOnlyList<Structure> Structures { get; }

    public bool IsFlat => Structures.All(structure => structure.Parent is null);

    public static StructureTree Flat(IEnumerable<Label> labels) => new(labels.Select(label => new Structure(label, label.Name, null)));

    /// <summary>Reads any look-up table, with its acronyms and parents if it has columns for them.</summary>
    public static StructureTree Read(string path)
    {
        (IReadOnlyList<Label> labels, TextTable table) = (LabelFile.Read(path), TextTable.Read(path));
        int id = table.Find("index", "id"), parent = table.Find("parent structure id", "parent id", "parent");
        int acronym = table.Find("acronym", "abbreviation");
        if (id < 0)
        {
            return Flat(labels);
        }

        ILookup<int, TextRow> rows = table.Rows.ToLookup(row => row.Integer(id));

        // Tables mark a root with an empty parent, 0, -1 or its own id.
        int? Parent(TextRow row) => row.Number(parent) > 0 && row.Integer(parent) != row.Integer(id) ? row.Integer(parent) : null;
        Structure From(Label label) => rows[label.Id].FirstOrDefault() is { } row
            ? new Structure(label, row[acronym] is "" or "n/a" ? label.Name : row[acronym], Parent(row))
            : new Structure(label, label.Name, null);
        var tree = new StructureTree(labels.Select(From));
        return labels.FirstOrDefault(label => tree.Lineage(label.Id).Skip(MostLevels).Any()) is { } endless
            ? throw table.Fault($"structure {endless.Id} is its own ancestor, or lies more than {MostLevels} levels deep.")
            : tree;
    }

    /// <summary>An id, its parent's, and so on up to the root.</summary>
    public IEnumerable<int> Lineage(int id)
    {
        yield return id;
        while (byId.GetValueOrDefault(id)?.Parent is { } parent && byId.ContainsKey(parent))
        {
            yield return id = parent;
        }
    }

    /// <summary>Finds a structure by its id, acronym or name. Case matters only where it tells two apart, as in CM and cm.</summary>
    public Structure Find(string word) =>
        Structures.FirstOrDefault(structure => structure.Acronym == word)
        ?? (int.TryParse(word, CultureInfo.InvariantCulture, out int id) ? byId.GetValueOrDefault(id) : null)
        ?? Structures.FirstOrDefault(structure => word.Equals(structure.Acronym, StringComparison.OrdinalIgnoreCase)
            || word.Equals(structure.Label.Name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"the atlas has no structure '{word}'; give an acronym, a name or an id from its table.");

    /// <summary>This tree, with a numbered root for each id that it lacks.</summary>
    public StructureTree Including(IEnumerable<int> ids) => new(Structures.Concat(ids.Order().Where(id => !byId.ContainsKey(id))
        .Select(id => Label.Numbered(id, "Label"))
        .Select(label => new Structure(label, label.Name, null))));
}
