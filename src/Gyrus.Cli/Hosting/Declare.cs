using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using Gyrus.Formats.Tables;

namespace Gyrus.Cli.Hosting;

/// <summary>Typed options and arguments. Those made by the Input methods are checked and hashed for the run record.</summary>
internal static class Declare
{
    public static Argument<InputPath> InputArgument(string name, string description) =>
        new(name) { Description = description, CustomParser = result => new InputPath(result.Tokens[0].Value), Arity = ArgumentArity.ExactlyOne };

    public static Argument<InputPath[]> InputArguments(string name, string description) =>
        new(name) { Description = description, CustomParser = Paths, Arity = ArgumentArity.OneOrMore };

    public static Option<InputPath> Input(string name, string description, params string[] aliases) =>
        new(name, aliases)
        {
            Description = description,
            HelpName = "file",
            Required = true,
            CustomParser = result => Paths(result)[0],
            Arity = ArgumentArity.ExactlyOne,
        };

    public static Option<InputPath?> OptionalInput(string name, string description, params string[] aliases) =>
        new(name, aliases)
        {
            Description = description,
            HelpName = "file",
            CustomParser = result => Paths(result)[0],
            Arity = ArgumentArity.ExactlyOne,
        };

    /// <summary>An option that may be given several times.</summary>
    public static Option<InputPath[]> Inputs(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "file", CustomParser = Paths };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<T> Number<T>(string name, string description, T defaultValue, T least, T most)
        where T : struct, INumber<T> => new(name)
        {
            Description = WithRange(description, least, most),
            HelpName = "number",
            DefaultValueFactory = _ => defaultValue,
            CustomParser = result => ParseNumber(result, name, least, most),
        };

    public static Option<T?> OptionalNumber<T>(string name, string description, T least, T most)
        where T : struct, INumber<T> => new(name)
        {
            Description = WithRange(description, least, most),
            HelpName = "number",
            CustomParser = result => ParseNumber(result, name, least, most),
        };

    public static Option<int> Seed() => Number("--seed", "Seed of the random numbers.", 1, 0, int.MaxValue);

    /// <summary>One value of an enumeration, spelled in lower case with hyphens.</summary>
    public static Option<T> Choice<T>(string name, string description, T defaultValue)
        where T : struct, Enum
    {
        string choices = string.Join('|', Enum.GetValues<T>().Select(value => Spelling(value)));
        return new Option<T>(name)
        {
            Description = description,
            HelpName = choices,
            DefaultValueFactory = _ => defaultValue,
            CustomParser = result =>
            {
                string word = result.Tokens[0].Value;
                T[] matches = [.. Enum.GetValues<T>().Where(value =>
                    word.Equals(Spelling(value), StringComparison.OrdinalIgnoreCase)
                        || word.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase))];
                if (matches.Length == 0)
                {
                    result.AddError($"{name} takes one of {choices}, not '{word}'.");
                }

                return matches.FirstOrDefault();
            },
        };
    }

    /// <summary>A command that only holds others.</summary>
    public static Command Group(string name, string description, params Command[] commands)
    {
        var group = new Command(name, description);
        Array.ForEach(commands, group.Subcommands.Add);
        return group;
    }

    public static string Spelling(Enum value) => value.Spelling();

    /// <summary>Rewrites a command's help, in which the parser shows a choice's default by its name in C#.</summary>
    public static string WithSpelledDefaults(string help, Command command) => command.Options
        .Where(option => option.ValueType.IsEnum && option.HasDefaultValue).Select(option => (Enum)option.GetDefaultValue()!)
        .Aggregate(help, (text, value) => text.Replace($" {value}]", $" {Spelling(value)}]", StringComparison.Ordinal));

    public static string FullName(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    private static InputPath[] Paths(ArgumentResult result) => [.. result.Tokens.Select(token => new InputPath(token.Value))];

    private static string WithRange<T>(string description, T least, T most) => FormattableString.Invariant($"{description} From {least} to {most}.");

    private static T ParseNumber<T>(ArgumentResult result, string name, T least, T most)
        where T : struct, INumber<T>
    {
        string word = result.Tokens[0].Value;
        if (!T.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) || !(value >= least && value <= most))
        {
            string hint = word.Contains(',') ? " Write decimals with a point." : "";
            result.AddError(FormattableString.Invariant($"{name} takes a number from {least} to {most}, not '{word}'.{hint}"));
        }

        return value;
    }
}
