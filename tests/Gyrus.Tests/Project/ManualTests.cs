using System.CommandLine;
using System.Text.RegularExpressions;
using Gyrus.Cli.Commands;
using Gyrus.Cli.Hosting;

namespace Gyrus.Tests.Project;

public partial class ManualTests
{
    private readonly Command root = CommandTree.Build();

    [Fact]
    public void EveryLinkAndPictureResolves() => AssertNone(
        from page in ManualPage.All
        from link in page.Links
        let target = Array.Find(ManualPage.All, other => other.FullPath == link.File)
        where !Path.Exists(link.File) || (link.Anchor != "" && target?.Anchors.Contains(link.Anchor) == false)
        select $"{page.Name}: {link}");

    [Fact]
    public void TheIndexListsEveryPageAndEveryPictureIsShown()
    {
        AssertNone(Directory.GetFiles(ManualPage.Folder, "*.md", SearchOption.AllDirectories)
            .Except(ManualPage.Named("README.md").Links.Select(link => link.File)).Where(path => Path.GetFileName(path) != "README.md"));
        AssertNone(Directory.GetFiles(Path.Combine(ManualPage.Folder, "images"))
            .Except(ManualPage.All.SelectMany(page => page.Links).Select(link => link.File)));
    }

    [Fact]
    public void EveryCommandLineParses()
    {
        (string Page, string Line)[] lines =
        [
            .. from page in ManualPage.All
               from line in page.CodeLines
               from command in ShellCommand().Matches(line)
               select (page.Name, Variable().Replace(command.Groups[1].Value, "1").Replace("[", "").Replace("]", "").Replace('\'', '"')),
        ];

        Assert.NotEmpty(lines);
        AssertNone(lines.SelectMany(line => root.Parse(line.Line).Errors.Select(error => $"{line.Page}: gyrus {line.Line}: {error.Message}")));
    }

    /// <summary>A command in a sentence may lack its arguments, so only its name and its flags are checked.</summary>
    [Fact]
    public void EveryCommandInTheProseExists() => AssertNone(
        from page in ManualPage.All
        from words in page.InlineCode.Select(code => code.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        where words is ["gyrus", _, ..] && !Exists(root, words[1..])
        select $"{page.Name}: {string.Join(' ', words)}");

    [Fact]
    public void EveryCitationIsInTheOneBibliography()
    {
        string[] entries = ManualPage.Named("methods.md").Prose.Split("## References")[1].Split("\n- ");
        bool IsListed(string citation) => entries.Any(entry => FirstAuthorAndYear(entry) == FirstAuthorAndYear(citation));

        AssertNone(Citations(root).Where(citation => !IsListed(citation)));
        Assert.Single(ManualPage.All, page => page.Anchors.Contains("references"));
    }

    /// <summary>Names all the faults, where Assert.Empty would cut them short.</summary>
    private static void AssertNone(IEnumerable<string> faults)
    {
        string text = string.Join('\n', faults.Distinct());
        Assert.True(text.Length == 0, text);
    }

    private static IEnumerable<string> Citations(Command command) =>
        command.Subcommands.SelectMany(Citations).Concat((command as GyrusCommand)?.Citations ?? []);

    private static (string, string) FirstAuthorAndYear(string text) => (text.Split(' ', ',')[0], Year().Match(text).Value);

    private bool Exists(Command command, string[] words) => words switch
    {
        [var first, .. var rest] when command.Subcommands.FirstOrDefault(inner => inner.Name == first) is { } inner => Exists(inner, rest),
        [[>= 'a' and <= 'z', ..], ..] when command is not GyrusCommand => false,
        _ => words.Select(word => word.Trim('[', ']', '(', ')')).Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .All(flag => command.Options.Concat(root.Options).Any(option => option.Name == flag || option.Aliases.Contains(flag))),
    };

    /// <summary>What follows "gyrus" at the start of a command, up to a comment, a redirection or the next command.</summary>
    [GeneratedRegex(@"(?:^|[;&|(])\s*(?:\w+=\S*\s+)*gyrus ([^#>;&|)]+)")]
    private static partial Regex ShellCommand();

    [GeneratedRegex(@"\$\w+")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\b\d{4}\b")]
    private static partial Regex Year();
}
