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

    /// <summary>The list has a line for each released command, with its <see cref="Promises"/>. GYRUS_RELEASE=1 rewrites it.</summary>
    [Fact]
    public void ReleasedCommandsKeepTheirFlagsChoicesAndDefaults()
    {
        string path = Path.Combine(SharedData.Repository, "tests", "Gyrus.Tests", "Project", "released-commands.txt");
        var today = All(CommandTree.Build()).ToDictionary(Declare.FullName, Promises);
        Assert.All(File.ReadAllLines(path).Select(line => line.Split('\t')), released =>
        {
            string[] promises = Assert.Contains(released[0], today);
            Assert.Empty(released[1..].Except(promises));
            Assert.DoesNotContain(promises.Except(released), added => added.EndsWith("=required", StringComparison.Ordinal));
        });
        if (Environment.GetEnvironmentVariable("GYRUS_RELEASE") == "1")
        {
            File.WriteAllLines(path, today.Select(command => string.Join('\t', [command.Key, .. command.Value])));
        }
    }

    /// <summary>Each argument as #N=DEFAULT, each name of an option as NAME=DEFAULT or, if it takes no value, NAME, and NAME:CHOICE.</summary>
    private static string[] Promises(GyrusCommand command) =>
    [
        .. command.Arguments.Select((argument, index) => $"#{index + 1}={Default(argument)}"),
        .. from option in command.Options
           from name in option.Aliases.Append(option.Name)
           select option.ValueType == typeof(bool) ? name : $"{name}={Default(option)}",
        .. from option in command.Options
           where option.HelpName?.Contains('|') == true
           from choice in option.HelpName!.Split('|')
           select $"{option.Name}:{choice}",
    ];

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
            lines.AddRange(command.Arguments.Select(argument => $"| `{argument.Name}` | {Cell(argument.Description)} | {Default(argument)} |"));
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

    private static string Default(Argument argument) => argument.Arity.MinimumNumberOfValues > 0 ? "required" : "";

    private static string Default(Option option) => option.Required ? "required" : (option.HasDefaultValue ? option.GetDefaultValue() : null) switch
    {
        null or false => "",
        Enum choice => Declare.Spelling(choice),
        Array values => string.Join(' ', values.Cast<object>()),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
