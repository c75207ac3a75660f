namespace Gyrus.Formats.Tables;

/// <summary>
/// A table whose rows say "this label becomes that one", with the new label's name in an optional third column, or one headed "name".
/// </summary>
internal sealed class ReplacementFile
{
    public Dictionary<int, int> Replacements { get; } = [];

    /// <summary>Names by new label.</summary>
    public Dictionary<int, string> Names { get; } = [];

    public static ReplacementFile Read(string path)
    {
        TextTable table = TextTable.Read(path);
        var file = new ReplacementFile();

        // Columns are taken in order unless the header names both, or says that the new label comes first.
        (int from, int to) = (table.Find("old", "from", "source", "old label", "old id"), table.Find("new", "to", "target", "new label", "new id"));
        (from, to) = from >= 0 && to >= 0 ? (from, to) : to == 0 ? (1, 0) : (0, 1);
        int name = table.Header.Count > 0 ? table.Find("name", "new name") : 2;
        bool isRestOfLine = table.Separator == Separators.Blanks && name > Math.Max(from, to);
        foreach (TextRow row in table.Rows)
        {
            (int old, int replacement) = (row.Integer(from), row.Integer(to));
            if (!file.Replacements.TryAdd(old, replacement) && file.Replacements[old] != replacement)
            {
                throw row.Fault($"label {old} is already replaced by {file.Replacements[old]}; list each old label once.");
            }

            if (row[name] != "")
            {
                file.Names.TryAdd(replacement, isRestOfLine ? string.Join(' ', row.Cells.Skip(name)) : row[name]);
            }
        }

        return file.Replacements.Count > 0 ? file : throw table.Fault("the table is empty; each line needs an old and a new label.");
    }
}
