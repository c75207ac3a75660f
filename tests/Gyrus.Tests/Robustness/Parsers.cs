using Gyrus.Formats;

namespace Gyrus.Tests.Robustness;

/// <summary>Every parser that we wrote. The fuzzer and the tests of damage, encodings and locales all run through this list.</summary>
public static class Parsers
{
    public static IReadOnlyList<Parser> All { get; } =
        [.. ImageParsers.All, .. GeometryParsers.All, .. TextParsers.All, .. FolderParsers.All, .. ProgramParsers.All];

    public static TheoryData<string> Names(Func<Parser, bool> chosen) => [.. All.Where(chosen).Select(parser => parser.Name)];

    internal static Action<string> Text(string text) => path => AtomicFile.WriteText(path, text);

    internal static string Beside(string path, string name) => Path.Combine(Path.GetDirectoryName(path)!, name);

    /// <summary>A seed that also needs another file.</summary>
    internal static Action<string> With(this Action<string> seed, string name, Action<string> companion) => path =>
    {
        companion(Beside(path, name));
        seed(path);
    };

    /// <summary>A seed whose format is chosen by another name than the parser's file has.</summary>
    internal static Action<string> As(string name, Action<string> write) => path =>
    {
        write(Beside(path, name));
        File.Move(Beside(path, name), path, overwrite: true);
    };
}
