using System.Diagnostics;

namespace Gyrus.Pipelines;

/// <summary>Times the steps of a run from its progress updates, and holds its warnings.</summary>
internal sealed class RunLog(IProgress<ProgressUpdate>? display = null, Action<string>? print = null) : IProgress<ProgressUpdate>
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<(string Step, double Start)> starts = [];
    private string[] warnings = [];

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The seconds spent under each step's name so far, in order of first appearance.</summary>
    public IReadOnlyList<StepTime> Steps
    {
        get
        {
            lock (gate)
            {
                IEnumerable<double> ends = starts.Skip(1).Select(next => next.Start).Append(clock.Elapsed.TotalSeconds);
                return [.. starts.Zip(ends).GroupBy(span => span.First.Step)
                    .Select(spans => new StepTime(spans.Key, Math.Round(spans.Sum(span => span.Second - span.First.Start), 3)))];
            }
        }
    }

    /// <summary>Prints a doubt about the results, and keeps it for the report and the run record.</summary>
    public void Warn(string warning)
    {
        lock (gate)
        {
            warnings = [.. warnings, warning];
            print?.Invoke($"warning: {warning}");
        }
    }

    /// <summary>Prints what concerns only this attempt, and so has no place in a result.</summary>
    public void Note(string note)
    {
        lock (gate)
        {
            print?.Invoke($"note: {note}");
        }
    }

    /// <summary>Forgets all but the first warnings.</summary>
    public void KeepWarnings(int count) => warnings = warnings[..count];

    public void Report(ProgressUpdate value)
    {
        lock (gate)
        {
            if (starts.Count == 0 || starts[^1].Step != value.Step)
            {
                starts.Add((value.Step, clock.Elapsed.TotalSeconds));
            }

            display?.Report(value);
        }
    }
}

internal sealed record StepTime(string Step, double Seconds);
