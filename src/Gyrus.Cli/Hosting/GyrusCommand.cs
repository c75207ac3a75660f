using System.CommandLine;

namespace Gyrus.Cli.Hosting;

/// <summary>A command, declared once. Its help and its reference page are made from this declaration.</summary>
internal abstract class GyrusCommand(string name, string description) : Command(name, description)
{
    /// <summary>A whole command line that starts with "gyrus".</summary>
    public abstract string Example { get; }

    /// <summary>What the command writes, in a sentence.</summary>
    public virtual string Writes => "";

    /// <summary>The papers behind the method, as "Author year".</summary>
    public virtual IReadOnlyList<string> Citations => [];

    /// <summary>Whether the command goes on without an image that cannot be read, and so checks its inputs' headers itself.</summary>
    public virtual bool SkipsBadScans => false;

    /// <inheritdoc cref="Pipelines.OutputLedger.WorksInPlace"/>
    public virtual bool WorksInPlace => false;

    /// <summary>Whether Ctrl-C is the command's ordinary end.</summary>
    public virtual bool RunsUntilInterrupted => false;

    /// <summary>Whether the command's scans must all come from one visit of one subject.</summary>
    public virtual bool TakesOneVisit => false;

    public abstract void Execute(Invocation run);

    public void WriteHelpEnding(TextWriter output)
    {
        foreach ((string heading, string text) in new[] { ("Writes", Writes), ("Example", Example), ("Method", string.Join("; ", Citations)) })
        {
            output.Write(text.Length > 0 ? $"{heading}:\n  {text}\n\n" : "");
        }
    }

    /// <summary>Adds options, arguments and option sets in the order that help shows them.</summary>
    protected void Takes(params object[] symbols)
    {
        foreach (object symbol in symbols)
        {
            switch (symbol)
            {
                case Option option:
                    Options.Add(option);
                    break;
                case Argument argument:
                    Arguments.Add(argument);
                    break;
                default:
                    Takes([.. ((IOptionSet)symbol).Options]);
                    break;
            }
        }
    }
}
