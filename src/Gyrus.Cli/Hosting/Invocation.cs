using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using Gyrus.Cli.Commands;
using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Hosting;

/// <summary>One run of a command: its arguments, progress, warnings and outputs.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Execute disposes of all that the command opened.")]
internal sealed class Invocation
{
    private static readonly string[] NotParameters = ["--output", "output", "--name", "--overwrite"];
    private readonly GyrusCommand command;
    private readonly ParseResult parsed;
    private readonly ProgressDisplay display;
    private readonly Dictionary<InputPath, string[]> narrowed = [];
    private OutputLedger? ledger;
    private StepRunner? steps;

    public Invocation(GyrusCommand command, ParseResult parsed, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        (this.command, this.parsed, Output, Cancellation) = (command, parsed, output, cancellation);
        display = new ProgressDisplay(parsed.GetValue<bool>(CommandTree.QuietName) ? TextWriter.Null : error);
        Log = new RunLog(display, line =>
        {
            display.Clear();
            error.WriteLine(line);
        });
        InputPaths = [.. Values().SelectMany(value => Inputs(value.Value)).Select(input => input.Path)];
    }

    /// <summary>Standard output, for results only.</summary>
    public TextWriter Output { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Each new step name given to it starts a timed step of the run record.</summary>
    public IProgress<ProgressUpdate> Progress => Log;

    public RunLog Log { get; }

    public IReadOnlyList<string> InputPaths { get; }

    /// <summary>Runs the steps of a pipeline, once its output is open. What a step uses may be options, option sets and input paths.</summary>
    public StepRunner Steps => steps ??= new StepRunner(ledger ?? throw new InvalidOperationException("No output is open."), Log, Resolve);

    /// <summary>An option's value. One that is neither required nor has a default must be declared nullable.</summary>
    public T Get<T>(Option<T> option) => parsed.GetValue(option)!;

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public bool WasGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>The command's arguments and options, less some options and option sets. A first step that uses these misses no new option.</summary>
    public Symbol[] AllExcept(params object[] others) =>
        [.. Symbols().Except(others.SelectMany<object, Symbol>(other => other is IOptionSet set ? set.Options : [(Symbol)other]))];

    /// <summary>Prints warnings, even with --quiet, and keeps them for the report and the run record.</summary>
    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Log.Warn(warning);
        }
    }

    /// <summary>Records some files in place of a folder that holds them among many others. Call this before the output is opened.</summary>
    public void ReadsOnly(InputPath folder, IEnumerable<string> files) => narrowed[folder] = [.. files];

    public void Execute()
    {
        using IDisposable listener = InputWarnings.Listen(warning => Warn(Log.Warnings.Contains(warning) ? [] : [warning]));
        try
        {
            foreach (string path in InputPaths.Distinct())
            {
                if (!Path.Exists(path))
                {
                    throw new InputException(path, "there is no such file or folder.");
                }

                if (ImageFormats.Ending(path) is not null && File.Exists(path) && !command.SkipsBadScans)
                {
                    Warn(ImageFile.ReadHeader(path).Warnings.Select(warning => $"{path}: {warning}"));
                }
            }

            Warn(command.TakesOneVisit ? BidsVisits.Doubts(ScanPaths()) : []);
            command.Execute(this);
            steps?.Finish();
            ledger?.Complete();
        }
        finally
        {
            steps?.Dispose();
            ledger?.Dispose();
            display.Clear();
        }
    }

    /// <summary>The ledger of this run's outputs. The first call decides where the run record goes.</summary>
    public OutputLedger Ledger(string recordPath, bool overwrite)
    {
        return ledger ??= new OutputLedger(recordPath, Describe(), Log, overwrite, Cancellation) { WorksInPlace = command.WorksInPlace };

        RunRecord Describe() => new(Declare.FullName(command))
        {
            VectorBits = Vector512.IsHardwareAccelerated ? 512 : Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0,
            Parameters = Values().Where(value => value.Value is not null && Inputs(value.Value).Length == 0)
                .ToDictionary(value => value.Name, value => Spell(value.Value)),
            Inputs = [.. Values().SelectMany(value => Inputs(value.Value)
                .SelectMany(input => narrowed.GetValueOrDefault(input, [input])).Select(path => RecordedInput.Of(value.Name, path)))],
            Defaults = [.. command.Options.Where(IsAtDefault).Select(NameOf)],
        };
    }

    private static InputPath[] Inputs(object? value) => value switch { InputPath one => [one], InputPath[] many => many, _ => [] };

    private static string Spell(object? value) => value switch
    {
        Enum choice => Declare.Spelling(choice),
        Array values => string.Join(' ', values.Cast<object>().Select(Spell)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string NameOf(Symbol symbol) => symbol.Name.TrimStart('-');

    /// <summary>The inputs that show the subject, as a template or an atlas need not.</summary>
    private IEnumerable<string> ScanPaths() => Values().Where(value => value.Name.Split('-')[0] is not ("template" or "atlas"))
        .SelectMany(value => Inputs(value.Value)).Select(input => input.Path);

    private bool IsAtDefault(Option option) =>
        !WasGiven(option) || (option.HasDefaultValue && Spell(option.GetDefaultValue()) == Spell(ValueOf(option)));

    /// <summary>What stands for a part of the command line in a step's key: a value, or the content of files.</summary>
    private object? Resolve(object used) => used switch
    {
        IOptionSet set => set.Options,
        Symbol symbol => new[] { symbol.Name, Inputs(ValueOf(symbol)) is [_, ..] files ? files : (object)Spell(ValueOf(symbol)) },
        InputPath file => ledger!.Inputs.FirstOrDefault(input => input.Path == Path.GetFullPath(file)) ?? RecordedInput.Of("", file),
        _ => null,
    };

    private IEnumerable<Symbol> Symbols() => command.Arguments.Concat<Symbol>(command.Options).Where(symbol => !NotParameters.Contains(symbol.Name));

    private IEnumerable<(string Name, object? Value)> Values() => Symbols().Select(symbol => (NameOf(symbol), ValueOf(symbol)));

    private object? ValueOf(Symbol symbol) => parsed.GetResult(symbol) switch
    {
        OptionResult option => option.GetValueOrDefault<object?>(),
        ArgumentResult argument => argument.GetValueOrDefault<object?>(),
        _ => null,
    };
}
