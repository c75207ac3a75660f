using System.CommandLine;
using System.Globalization;
using System.Text;
using Gyrus.Cli.Commands;
using Gyrus.Cli.Hosting;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Project;

public class CommandReferenceTests
{
    /// <summary>With GYRUS_UPDATE_DOCS=1 this test rewrites the page instead of failing.</summary>
    [Fact]
    public void TheReferenceMatchesTheDeclarations()
    {
        string path = Path.Combine(SharedData.Repository, "docs", "commands.md"), page = Page();
        if (Environment.GetEnvironmentVariable("GYRUS_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.Equal(page, File.ReadAllText(path));
    }

    [Fact]
    public void EveryExampleParsesAsItsOwnCommand() => Assert.All(All(CommandTree.Build()), command =>
    {
        ParseResult parsed = CommandTree.Build().Parse(command.Example["gyrus ".Length..]);
        Assert.Empty(parsed.Errors.Select(error => $"{command.Example}: {error.Message}"));
        Assert.Equal(Declare.FullName(command), Declare.FullName(parsed.CommandResult.Command));
    });

    private static IEnumerable<GyrusCommand> All(Command command) => command.Subcommands.SelectMany(All).Prepend(command).OfType<GyrusCommand>();

    private static string Page()
    {
        Command root = CommandTree.Build();
        List<string> lines =
        [
            "# Command reference", "",
            "This page is generated from the commands' declarations, as is `gyrus COMMAND --help`. Every command also takes",
            "`--threads N` and `--quiet`. `-o DIR --name N` writes `DIR/N_<suffix>`, and images end in `.nii.gz`. The exit code is",
            "0 on success, 2 for a fault in the input or the arguments, and 1 for a fault in Gyrus.", "",
            "| Command | Does |", "| --- | --- |",
            .. All(root).Select(command => $"| {Link(Declare.FullName(command))} | {Cell(command.Description)} |"),
        ];
        foreach (GyrusCommand command in All(root))
        {
            lines.AddRange(["", $"## {Declare.FullName(command)}", "", command.Description!, "", "```", command.Example, "```", ""]);
            lines.AddRange(["| Argument | Meaning | Default |", "| --- | --- | --- |"]);
            lines.AddRange(command.Arguments.Select(argument =>
                $"| `{argument.Name}` | {Cell(argument.Description)} | {(argument.Arity.MinimumNumberOfValues > 0 ? "required" : "")} |"));
            lines.AddRange(command.Options.Select(option => $"| `{Cell(Usage(option))}` | {Cell(option.Description)} | {Default(option)} |"));
            lines.AddRange(command.Writes.Length > 0 ? ["", $"Writes: {command.Writes}"] : []);
            lines.AddRange(command.Citations.Count > 0 ? ["", $"Method: {string.Join("; ", command.Citations)}."] : []);
        }

        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    private static string Link(string heading) => $"[`{heading}`](#{heading.Replace(' ', '-').ToLowerInvariant()})";

    private static string Cell(string? text) => (text ?? "").Replace("|", "\\|", StringComparison.Ordinal);

    private static string Usage(Option option) =>
        string.Join(", ", option.Aliases.Append(option.Name)) + (option.ValueType == typeof(bool) ? "" : $" <{option.HelpName ?? "value"}>");

    private static string Default(Option option) => option.Required ? "required" : (option.HasDefaultValue ? option.GetDefaultValue() : null) switch
    {
        null or false => "",
        Enum choice => Declare.Spelling(choice),
        Array values => string.Join(' ', values.Cast<object>()),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
