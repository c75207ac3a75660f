using System.CommandLine;

namespace Gyrus.Cli.Commands.Btk;

internal static class OptionAliases
{
    public static Option<T> Also<T>(this Option<T> option, params string[] aliases)
    {
        Array.ForEach(aliases, option.Aliases.Add);
        return option;
    }
}
