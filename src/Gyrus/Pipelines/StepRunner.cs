using System.Collections;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using Gyrus.Formats;
using Gyrus.Numerics;

namespace Gyrus.Pipelines;

/// <summary>Runs the steps of a pipeline one after another, and skips those that an earlier run finished from the same things.</summary>
/// <param name="ledger">The run's ledger.</param>
/// <param name="log">The run's log. Warnings that a step adds to it are given again when the step is skipped.</param>
/// <param name="resolve">Gives what stands for one of the caller's own objects in a key, such as an option's value; null for others.</param>
internal sealed class StepRunner(OutputLedger ledger, RunLog log, Func<object, object?>? resolve = null) : IDisposable
{
    private Task writing = Task.CompletedTask;

    /// <summary>Does a step that hands nothing on, such as a report. See the other overload.</summary>
    public Step Run(string name, object?[] uses, Action work) => Run<object?>(name, uses, () =>
    {
        work();
        return null;
    });

    /// <summary>Does a step now, unless it is done already and its files are intact. Every file that it writes counts as its result.</summary>
    /// <param name="name">Unique in the pipeline, and fit for a file's name.</param>
    /// <param name="uses">All that the work depends on: earlier steps, <see cref="RecordedInput"/>s, plain data, and lists of these.</param>
    /// <param name="work">Returns what later steps need, as plain data (see <see cref="StateTypes"/>), which is stored.</param>
    public Step<T> Run<T>(string name, object?[] uses, Func<T> work)
    {
        string key = KeyOf([name, work.Method.Module.ModuleVersionId.ToString(), uses]), state = Path.Combine(ledger.StateFolder, name + ".state");
        if (ledger.Reuse(name, key) is not { } earlier)
        {
            return new Step<T>(key, new Lazy<T>(Execute(name, key, state, work)));
        }

        earlier.Warnings.ToList().ForEach(log.Warn);
        return new Step<T>(key, new Lazy<T>(() =>
        {
            if (!earlier.Files.TryGetValue(ledger.NameOf(state), out string? hash))
            {
                return default!;
            }

            if (ledger.Holds(ledger.NameOf(state), hash))
            {
                return StateReader.Read<T>(state);
            }

            int warnings = log.Warnings.Count;
            T value = Execute(name, key, state, work);
            log.KeepWarnings(warnings);
            return value;
        }));
    }

    /// <summary>Called within a step: writes its files while the next step computes. What is written must not be changed afterwards.</summary>
    public void Later(Action write)
    {
        if (Parallelism.Threads == 1)
        {
            write();
            return;
        }

        writing = writing.ContinueWith(
            before =>
            {
                before.GetAwaiter().GetResult();
                Parallelism.InBackground(write);
            },
            CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Waits until all is written, and raises what went wrong in writing.</summary>
    public void Finish() => Complete(writing);

    /// <summary>Lets the steps that are computed reach the disk, even though a later one failed.</summary>
    public void Dispose() => Parallelism.WaitFor(writing);

    private static void Complete(Task writing)
    {
        Parallelism.WaitFor(writing);
        writing.GetAwaiter().GetResult();
    }

    private T Execute<T>(string name, string key, string state, Func<T> work)
    {
        if (writing.IsFaulted)
        {
            Finish();
        }

        (IWriteGuard? outer, var files, int warningsBefore) = (AtomicFile.Guard, new StepFiles(ledger, writing), log.Warnings.Count);
        AtomicFile.Guard = files;
        try
        {
            T value = work();
            string[] warnings = [.. log.Warnings.Skip(warningsBefore)];
            Later(() =>
            {
                if (value is not null)
                {
                    StateWriter.Write(state, value);
                }

                ledger.Finish(name, new FinishedStep(key, files.Hashes(), warnings));
            });
            return value;
        }
        finally
        {
            AtomicFile.Guard = outer;
        }
    }

    /// <summary>Another build may compute otherwise, and lays out its state otherwise, so the build is part of every key.</summary>
    private string KeyOf(object?[] uses)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            Describe(new object[] { typeof(StepRunner).Module.ModuleVersionId.ToString(), uses }, stream);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private void Describe(object? used, Stream stream)
    {
        object? meant = used switch
        {
            null => Array.Empty<object>(),
            Step step => step.Key,
            RecordedInput input => new object?[] { input.Sha256, input.Companions },
            _ => resolve?.Invoke(used),
        };
        if (meant is not null)
        {
            Describe(meant, stream);
        }
        else if (used is IEnumerable list and not string && !(used is Array && used.GetType().GetElementType()!.IsPrimitive))
        {
            stream.WriteByte((byte)'[');
            list.Cast<object?>().ToList().ForEach(item => Describe(item, stream));
            stream.WriteByte((byte)']');
        }
        else
        {
            new StateWriter(stream).Write(used!.GetType(), used);
        }
    }

    /// <summary>Hashes each file of a step as soon as it is written, while it is still in the system's cache.</summary>
    private sealed class StepFiles(OutputLedger ledger, Task earlierWriting) : IWriteGuard
    {
        private readonly ConcurrentDictionary<string, string> hashes = [];

        public Dictionary<string, string> Hashes() => new(hashes.OrderBy(file => file.Key, StringComparer.Ordinal));

        public string TemporaryIn(string folder) => ledger.TemporaryIn(folder);

        public bool Admit(string path, string temporary)
        {
            // A report makes a run look finished, so it comes after the files of all earlier steps.
            if (OutputLedger.IsReport(path))
            {
                Complete(earlierWriting);
            }

            if (path.EndsWith(".run.json", StringComparison.Ordinal))
            {
                return ledger.Admit(path, temporary);
            }

            string hash = FileHash.Of(temporary);
            hashes[ledger.NameOf(path)] = hash;
            return ledger.Admit(path, temporary, hash);
        }
    }
}
