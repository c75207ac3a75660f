using System.CommandLine;
using System.CommandLine.Completions;

namespace Gyrus.Cli.Commands.Tools;

/// <summary>Completes a command line from the commands' declarations. Where it suggests nothing, the shell completes file names.</summary>
internal static class Suggestions
{
    /// <param name="line">The command line up to the cursor, starting with the program's name.</param>
    public static IEnumerable<Suggestion> For(string line)
    {
        int lastSpace = line.LastIndexOf(' ');
        string started = line[(lastSpace + 1)..];
        string[] words = [.. line[..(lastSpace + 1)].Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1)];
        Command root = CommandTree.BuildFor(words), command = root;
        Option? awaited = null;
        foreach (string word in words)
        {
            command = command.Subcommands.FirstOrDefault(below => awaited is null && below.Name == word) ?? command;
            awaited = Options(command, root).FirstOrDefault(option => option.Arity.MinimumNumberOfValues > 0 && Names(option).Contains(word));
        }

        IEnumerable<Suggestion> all = awaited is not null ? Choices(awaited)
            : started.StartsWith('-') || command is { Subcommands: [], Arguments: [] }
                ? Options(command, root).SelectMany(Names, (option, name) => Described(name, option))
            : command.Subcommands.Where(below => !below.Hidden).Select(below => Described(below.Name, below))
                .Concat(command.Arguments.SelectMany(argument => argument.GetCompletions(CompletionContext.Empty), (_, item) => Plain(item.Label)));
        return all.Where(suggestion => suggestion.Word.StartsWith(started, StringComparison.Ordinal)).DistinctBy(suggestion => suggestion.Word);
    }

    private static IEnumerable<Option> Options(Command command, Command root) =>
        command.Options.Union(root.Options.Where(option => option.Recursive)).Where(option => !option.Hidden);

    private static IEnumerable<string> Names(Option option) => option.Aliases.Prepend(option.Name).Where(name => name.StartsWith('-'));

    /// <summary>An option's help spells its choices as users type them, parted by bars.</summary>
    private static IEnumerable<Suggestion> Choices(Option option) => option.HelpName?.Split('|') is [_, _, ..] choices ? choices.Select(Plain) : [];

    private static Suggestion Plain(string word) => new(word, "");

    private static Suggestion Described(string word, Symbol symbol) =>
        new(word, (symbol.Description ?? "").ReplaceLineEndings(" ").Split(". ")[0].TrimEnd('.'));
}

internal sealed record Suggestion(string Word, string Meaning);
