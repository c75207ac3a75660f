using System.Text.RegularExpressions;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Project;

/// <summary>A Markdown page, split into its prose and its fenced code.</summary>
internal sealed partial class ManualPage
{
    private ManualPage(string path)
    {
        string text = File.ReadAllText(path).ReplaceLineEndings("\n");
        (FullPath, Prose) = (Path.GetFullPath(path), Fence().Replace(text, ""));
        CodeLines = [.. Fence().Matches(text).SelectMany(block => block.Groups[1].Value.Replace("\\\n", " ").Split('\n'))];
    }

    public static string Folder { get; } = Path.GetFullPath(Path.Combine(SharedData.Repository, "docs"));

    /// <summary>The pages under docs, and the project's README.</summary>
    public static ManualPage[] All { get; } =
    [
        .. Directory.GetFiles(Folder, "*.md", SearchOption.AllDirectories).Order().Append(Path.Combine(SharedData.Repository, "README.md"))
            .Select(path => new ManualPage(path)),
    ];

    public string FullPath { get; }

    public string Name => Path.GetRelativePath(SharedData.Repository, FullPath);

    public string Prose { get; }

    /// <summary>Continued lines are joined.</summary>
    public string[] CodeLines { get; }

    public IEnumerable<string> InlineCode => Span().Matches(Prose).Select(span => span.Groups[1].Value);

    /// <summary>The anchors that GitHub gives the headings.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Prose)
        .Select(heading => NotInAnchor().Replace(heading.Groups[1].Value.ToLowerInvariant(), "").Replace(' ', '-'));

    /// <summary>Links and pictures within the repository. The anchor is empty if there is none.</summary>
    public IEnumerable<(string File, string Anchor)> Links =>
        from link in Link().Matches(Span().Replace(Prose, "code"))
        let target = link.Groups[1].Value
        where !target.Contains(':')
        select (target.Length == 0 ? FullPath : Path.GetFullPath(target, Path.GetDirectoryName(FullPath)!), link.Groups[2].Value);

    public static ManualPage Named(string name) => All.Single(page => page.FullPath == Path.Combine(Folder, name));

    [GeneratedRegex(@"^ *```[^\n]*\n(.*?)^ *```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Span();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex NotInAnchor();

    [GeneratedRegex(@"\]\(([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}
