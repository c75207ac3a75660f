using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>Chooses images by words of their names. An image needs one of the suffixes given, and one of the values given for each entity.</summary>
internal sealed class ImageFilter(IEnumerable<string> words)
{
    private const string SuffixKey = "";

    private readonly ILookup<string, string> wanted = words.Select(word => word.Split('-', 2) switch
    {
        [{ Length: > 0 } key, { Length: > 0 } value] when key.All(char.IsAsciiLetter) => (Key: key, Value: value),
        [{ Length: > 0 } suffix] when suffix.All(char.IsAsciiLetterOrDigit) => (Key: SuffixKey, Value: suffix),
        _ => throw new InputException($"'{word}' is no filter; write an entity such as run-1, or a suffix such as T1w."),
    }).ToLookup(pair => pair.Key, pair => pair.Value);

    public bool IsEmpty => wanted.Count == 0;

    public bool AllowsSuffix(BidsFile image) => !wanted.Contains(SuffixKey) || wanted[SuffixKey].Contains(image.Suffix);

    public bool Allows(BidsFile image) => AllowsSuffix(image)
        && wanted.All(values => values.Key == SuffixKey || values.Any(value => BidsName.IsSame(values.Key, value, image.Entity(values.Key))));
}
