namespace Gyrus.Formats.Bids;

/// <summary>The parts of a name such as sub-01_run-2_T2w.nii.gz. The extension is in lower case, with its dots.</summary>
internal sealed record BidsName(IReadOnlyList<(string Key, string Value)> Entities, string Suffix, string Extension)
{
    public string? this[string key] => Entities.FirstOrDefault(entity => entity.Key == key).Value;

    /// <summary>Null for a name that is not entities followed by a suffix.</summary>
    /// <param name="name">A file's name.</param>
    /// <param name="folders">The names of the subject's and the session's folder. These are matched whole, so they may hold any character.</param>
    public static BidsName? Parse(string name, params string[] folders)
    {
        List<string> pairs = [];
        foreach (string folder in folders)
        {
            if (name.StartsWith(folder + "_", StringComparison.Ordinal))
            {
                pairs.Add(folder);
                name = name[(folder.Length + 1)..];
            }
        }

        string[] words = name.Split('_');
        pairs.AddRange(words[..^1]);
        (string Key, string Value)[] entities = [.. pairs.Select(pair => pair.Split('-', 2) is [var key, var value] ? (key, value) : ("", ""))];
        bool isValid = entities.All(entity => entity is { Key.Length: > 0, Value.Length: > 0 })
            && entities.DistinctBy(entity => entity.Key).Count() == entities.Length;
        return isValid && words[^1].Split('.', 2) is [{ Length: > 0 } suffix, var extension] && suffix.All(char.IsAsciiLetterOrDigit)
            ? new BidsName(entities, suffix, "." + extension.ToLowerInvariant())
            : null;
    }

    /// <summary>Whether two values name the same thing. An index may be padded with zeros.</summary>
    public static bool IsSame(string key, string? first, string? second) =>
        key is "run" or "echo" or "inv" or "flip" or "chunk" ? first?.TrimStart('0') == second?.TrimStart('0') : first == second;

    /// <summary>Whether the other name has each entity of this one, apart from those ignored.</summary>
    public bool AppliesTo(BidsName other, params string[] ignored) =>
        Entities.All(entity => ignored.Contains(entity.Key) || IsSame(entity.Key, entity.Value, other[entity.Key]));
}
