using System.CommandLine;
using System.Runtime.InteropServices;
using Gyrus.Cli.Commands;
using Gyrus.Numerics;

namespace Gyrus.Cli.Hosting;

/// <summary>Parses a command line, runs its command, and turns the outcome into a message and an exit code.</summary>
internal static class CommandHost
{
    private const int Success = 0, OwnFault = 1, UsersFault = 2, Interrupted = 130;

    public static int Run(string[] arguments, TextWriter output, TextWriter error) => RunUntil(arguments, output, error, CancellationToken.None);

    /// <summary>As <see cref="Run"/>, with a token that acts as Ctrl-C does.</summary>
    public static int RunUntil(string[] arguments, TextWriter output, TextWriter error, CancellationToken interrupt)
    {
        ParseResult parsed = CommandTree.BuildFor(arguments).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Command chosen = parsed.CommandResult.Command;
        var streams = new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false };
        if (parsed.Errors.Count > 0)
        {
            if (chosen is not GyrusCommand && parsed.UnmatchedTokens.Count == 0)
            {
                CommandTree.Build().Parse([.. arguments, "--help"]).Invoke(streams);
            }

            error.WriteLine(
                $"gyrus: {string.Join(' ', parsed.Errors.Select(fault => fault.Message).Distinct())} See '{Declare.FullName(chosen)} --help'.");
            return UsersFault;
        }

        if (chosen is GyrusCommand command && parsed.Action == command.Action)
        {
            return Execute(command, parsed, output, error, interrupt);
        }

        using var help = new StringWriter();
        streams.Output = help;
        int status = parsed.Invoke(streams);
        output.Write(Declare.WithSpelledDefaults(help.ToString(), chosen));
        (chosen as GyrusCommand)?.WriteHelpEnding(output);
        return status;
    }

    private static int Execute(GyrusCommand command, ParseResult parsed, TextWriter output, TextWriter error, CancellationToken interrupt)
    {
        using var interruption = CancellationTokenSource.CreateLinkedTokenSource(interrupt);

        // The first interrupt lets the command remove its temporary files; a second one ends the process.
        using var handler = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        });
        var run = new Invocation(command, parsed, output, error, interruption.Token);
        try
        {
            Parallelism.Threads = parsed.GetValue<int?>(CommandTree.ThreadsName) ?? Parallelism.Threads;
            run.Execute();
            if (interruption.IsCancellationRequested && !command.RunsUntilInterrupted)
            {
                // A shell's loop or script stops only if its command says that it was interrupted.
                error.WriteLine("gyrus: interrupted, too late to stop the work; its results are complete.");
                return Interrupted;
            }

            return Success;
        }
        catch (Exception fault) when (fault is OperationCanceledException || interruption.IsCancellationRequested)
        {
            // Ctrl-C reaches the programs that a command started too, and their end would read as a failure.
            error.WriteLine("gyrus: interrupted.");
            return Interrupted;
        }
        catch (InputException fault)
        {
            string files = fault.File is null && run.InputPaths.Count > 0 ? string.Join(", ", run.InputPaths) + ": " : "";
            error.WriteLine($"gyrus: {files}{fault.Message}");
            return UsersFault;
        }
        catch (OutOfMemoryException)
        {
            error.WriteLine(
                $"gyrus: {string.Join(", ", run.InputPaths)}: there is not enough memory for this input; crop it or use a larger machine.");
            return UsersFault;
        }
        catch (Exception fault)
        {
            error.WriteLine($"gyrus: internal error; please report it with the following.\n{fault}");
            return OwnFault;
        }
    }
}
