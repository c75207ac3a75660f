using System.CommandLine;
using Gyrus.Cli.Hosting;

namespace Gyrus.Cli.Commands.Tools;

internal sealed class CompletionCommand : GyrusCommand
{
    private readonly Argument<string> shell =
        new Argument<string>("shell") { Description = "bash, zsh, fish or powershell." }.AcceptOnlyFromAmong("bash", "zsh", "fish", "powershell");

    private readonly Option<string?> line = new("--line")
    {
        Description = "Print instead the words that could complete this command line, as the scripts ask on each Tab.",
        HelpName = "text",
    };

    public CompletionCommand()
        : base("completion", "Print a script that makes a shell complete commands, options and choices.") => Takes(shell, line);

    public override string Example => "gyrus completion bash";

    public override string Writes => "The script, on standard output. Its first lines say how to install it.";

    public override void Execute(Invocation run)
    {
        if (run.Get(line) is { } typed)
        {
            run.Output.Write(string.Concat(Suggestions.For(typed).Select(each => $"{each.Word}\t{each.Meaning}\n")));
            return;
        }

        using var script = new StreamReader(typeof(CompletionCommand).Assembly.GetManifestResourceStream($"Completion/{run.Get(shell)}")!);
        run.Output.Write(script.ReadToEnd());
    }
}
