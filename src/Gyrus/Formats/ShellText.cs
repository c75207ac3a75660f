namespace Gyrus.Formats;

/// <summary>Spells words so that a POSIX shell reads them as they are.</summary>
internal static class ShellText
{
    public static string Line(IEnumerable<string> words) => string.Join(' ', words.Select(Word));

    /// <summary>A carriage return is parted from what follows it, since sbatch refuses a script that seems to have DOS line ends.</summary>
    public static string Word(string word) => word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./".Contains(letter))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal).Replace("\r", "\r''", StringComparison.Ordinal)}'";
}
