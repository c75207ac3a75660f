namespace Gyrus.Formats.Bids;

/// <summary>Notices from their names that files come from several subjects or sessions, as when a wildcard matched too much.</summary>
internal static class BidsVisits
{
    public static IEnumerable<string> Doubts(IEnumerable<string> paths)
    {
        BidsName[] names = [.. paths.Select(path => BidsName.Parse(Path.GetFileName(path))).OfType<BidsName>()];
        string[] Labels(string key) => [.. names.Select(name => name[key]).OfType<string>().Distinct().Select(label => $"{key}-{label}")];
        (string kind, string[] labels) = Labels("sub") is [_, _, ..] subjects ? ("subjects", subjects) : ("sessions", Labels("ses"));
        return labels.Length > 1
            ? [$"by their names the inputs come from several {kind} ({string.Join(", ", labels)}), but they are taken as one; give each its own run."]
            : [];
    }
}
