namespace Gyrus.Tests.Robustness;

/// <summary>One of our readers, with small sound files for it.</summary>
/// <param name="Name">What tests and the fuzzer call it.</param>
/// <param name="File">The file that is varied, relative to an empty folder.</param>
/// <param name="Read">Reads all of the file at a path, and returns what it holds.</param>
/// <param name="Seeds">Each writes a sound file at a path, and beside it whatever else the reader needs.</param>
public sealed record Parser(string Name, string File, Func<string, object?> Read, params Action<string>[] Seeds)
{
    /// <summary>Whether the first seed is text that people edit, and so save in their own ways.</summary>
    public bool IsEdited { get; init; }

    /// <summary>Whether the first seed is a table with a header, tabs between its cells, and points only in numbers.</summary>
    public bool IsTable { get; init; }
}
