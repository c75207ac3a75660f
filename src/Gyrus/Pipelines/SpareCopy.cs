using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Keeps a file that is about to be replaced, as NAME_earlier-HASH with its own ending.</summary>
internal static class SpareCopy
{
    /// <summary>Every message that tells of such a copy holds these words.</summary>
    public const string Sign = "is kept as";
    private const int HashDigits = 8;

    /// <summary>Makes the copy of an edited result, and returns the note that tells of it.</summary>
    public static string KeepEdit(string path, string hash) =>
        $"{Path.GetFileName(path)} was edited, and is now replaced. The edited file {Keep(path, hash)}.";

    /// <summary>Makes the copy, and returns the words that tell where it is.</summary>
    public static string Keep(string path, string hash)
    {
        string ending = ImageFormats.Ending(path) ?? Path.GetExtension(path);
        if (ending is ".gii" or ".gz")
        {
            ending = Path.GetExtension(path[..^ending.Length]) + ending;
        }

        string copy = path.Insert(path.Length - ending.Length, $"_earlier-{hash[..HashDigits]}");
        File.Copy(path, copy, overwrite: true);
        return $"{Sign} {copy}";
    }
}
