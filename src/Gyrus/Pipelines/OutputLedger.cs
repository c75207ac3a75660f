using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>
/// Keeps a run from replacing its inputs, what other inputs made or what the user edited, and other runs out of its results. It lists each
/// file in the run record before the file takes its name, so a run that is killed at any moment can be repeated.
/// </summary>
internal sealed class OutputLedger : IWriteGuard, IDisposable
{
    private readonly Lock gate = new();
    private readonly string recordPath;
    private readonly RunRecord record;
    private readonly RunRecord? earlier;
    private readonly RunLog log;
    private readonly RunSpace space;
    private readonly EditedMasks masks;
    private readonly InputGuard inputs;
    private readonly EditNotices notices;
    private readonly ChangedResults changed;
    private readonly IWriteGuard? outerGuard = AtomicFile.Guard;
    private readonly bool overwrite, isSameWork;
    private readonly HashSet<string> inherited = [], editable = [], written = [];
    private readonly List<string> claimed = [];
    private readonly Dictionary<string, FinishedStep> finished = [];

    /// <summary>What the record on disk lists, once this run has saved it.</summary>
    private HashSet<string>? listed;
    private bool isComplete, isOutdated;

    public OutputLedger(string recordPath, RunRecord record, RunLog log, bool overwrite, CancellationToken cancellation = default)
    {
        (this.recordPath, this.record, this.log, this.overwrite) = (Path.GetFullPath(recordPath), record, log, overwrite);
        space = new RunSpace(recordPath, log, cancellation);
        earlier = RunRecord.TryRead(recordPath);
        inherited.UnionWith(earlier?.Outputs ?? []);
        string? difference = earlier is null ? null : record.DifferenceFrom(earlier, path => inherited.Contains(NameOf(path)));
        if (difference is not null && !overwrite && earlier!.Outputs.Select(PathOf).FirstOrDefault(Path.Exists) is { } result)
        {
            space.Dispose();
            throw Clash(result, $" ({difference} differs)");
        }

        isSameWork = earlier is not null && difference is null;
        isOutdated = difference is not null;
        masks = new EditedMasks(this.recordPath, earlier);
        inputs = new InputGuard(record.Inputs.Select(input => input.Path).Distinct(), WasMadeFrom);
        notices = new EditNotices(masks, inputs, log);
        changed = new ChangedResults(this.recordPath, earlier, log);
        AtomicFile.Guard = this;
    }

    public IReadOnlyList<RecordedInput> Inputs => record.Inputs;

    /// <summary>Whether a result may take the very name of an input, as scripts for older programs expect. The input is then set aside.</summary>
    public bool WorksInPlace { get; init; }

    /// <summary>Where the steps of a pipeline keep what later steps need.</summary>
    public string StateFolder => space.StateFolder;

    public static bool IsReport(string path) => path.EndsWith("report.html", StringComparison.Ordinal);

    /// <summary>A path relative to the record's folder.</summary>
    public string NameOf(string path) => Path.GetRelativePath(space.Folder, Path.GetFullPath(path));

    public string PathOf(string name) => Path.Combine(space.Folder, name);

    public bool MayWrite(string path) => overwrite || (isSameWork && inherited.Contains(NameOf(path))) || !Path.Exists(path);

    /// <summary>Checks that a path may be written, and returns it.</summary>
    public string Claim(string path) => Claim(path, isEditable: false);

    /// <summary>As the other overload, for a file that is never replaced once the user has edited it.</summary>
    public string Claim(string path, bool isEditable)
    {
        string name = NameOf(path);
        lock (gate)
        {
            // A mask that an earlier run made may be fed back as an input. It is then left as it is.
            if (inputs.Find(path) is { } input && !(isEditable && masks.IsResult(name)) && !IsInPlace(input))
            {
                throw input.Refusal(path);
            }

            if (!claimed.Contains(name))
            {
                claimed.Add(MayWrite(path) ? name : throw Clash(path));
            }

            editable.UnionWith(isEditable ? [name] : []);
        }

        return path;
    }

    /// <inheritdoc cref="OutputFolder.Edited"/>
    public RecordedInput? PickUp(string path, string? overruledBy)
    {
        lock (gate)
        {
            return notices.PickUp(NameOf(path), path, overruledBy);
        }
    }

    /// <summary>The step that an earlier run finished with this key, if its results are still as it left them or edited.</summary>
    public FinishedStep? Reuse(string step, string key)
    {
        lock (gate)
        {
            FinishedStep? found = earlier?.Finished?.GetValueOrDefault(step);
            isOutdated |= found is not null && found.Key != key;
            if (found?.Key != key
                || !found.Files.All(file => space.IsState(PathOf(file.Key)) || Holds(file.Key, file.Value) || KeepsEdit(file.Key)))
            {
                return null;
            }

            claimed.AddRange([.. earlier!.Outputs.Where(output => found.Files.Keys.Any(name => Covers(output, name))).Except(claimed)]);
            return finished[step] = found;
        }
    }

    public bool Holds(string name, string hash) => File.Exists(PathOf(name)) && FileHash.Of(PathOf(name)) == hash;

    public void Finish(string step, FinishedStep result)
    {
        lock (gate)
        {
            finished[step] = result;
            Save(complete: false);
        }
    }

    public string TemporaryIn(string folder) => space.TemporaryIn(folder);

    public bool Admit(string path, string temporary) => Admit(path, temporary, hash: null);

    /// <summary>As the other overload, for a file whose hash may be known already.</summary>
    public bool Admit(string path, string temporary, string? hash)
    {
        string name = NameOf(path);
        lock (gate)
        {
            if (claimed.Find(output => Covers(output, name)) is not { } output)
            {
                return inputs.Find(path) is { } input && Path.GetFullPath(path) != recordPath ? throw input.Refusal(path) : true;
            }

            // Another command may have made the file since it was claimed.
            if (output == name && !written.Contains(name) && !MayWrite(path))
            {
                claimed.Remove(name);
                throw Clash(path);
            }

            if (!MakeRoom(name, temporary, hash ?? FileHash.Of(temporary)))
            {
                return false;
            }

            if (editable.Contains(name) || listed?.Contains(output) != true)
            {
                Save(complete: false, expected: claimed);
            }

            WithdrawReports();
            written.Add(name);
            return true;
        }
    }

    /// <summary>Records the files and warnings so far.</summary>
    public void Checkpoint() => Save(complete: false);

    public void Complete()
    {
        notices.AnnounceUnused(PathOf);
        bool isUnchanged = listed is null && isSameWork && finished.Count > 0
            && earlier!.Complete && earlier.Finished?.Count == finished.Count && log.Warnings.SequenceEqual(earlier.Warnings ?? []);
        if (!isUnchanged)
        {
            Save(complete: true);
        }

        isComplete = true;
        space.RemoveStateExcept(finished.Values.SelectMany(step => step.Files.Keys).Select(PathOf));
    }

    public void Dispose()
    {
        if (listed is not null && !isComplete)
        {
            RunLock.Quietly(Checkpoint);
        }

        AtomicFile.Guard = outerGuard;
        space.Dispose();
    }

    private static InputException Clash(string path, string cause = "") => new(
        path, $"this file exists, and was not made from the same inputs and parameters{cause}. Choose another name, or replace it with --overwrite.");

    /// <summary>Whether an output is a file, or the folder that holds it.</summary>
    private static bool Covers(string output, string name) =>
        name.StartsWith(output, StringComparison.Ordinal) && (name.Length == output.Length || name[output.Length] == Path.DirectorySeparatorChar);

    /// <summary>Whether a file in or beside an input is what the earlier run made of that input.</summary>
    private bool WasMadeFrom(string input, string file)
    {
        bool IsSame(RecordedInput before) => before.Path == input || before.Sha256 == record.Inputs.First(now => now.Path == input).Sha256;
        return inherited.Contains(NameOf(file)) && !EditedMasks.IsEditable(file) && earlier!.Inputs.Any(IsSame);
    }

    /// <summary>What describes an image goes when the image does.</summary>
    private bool IsInPlace(GuardedFile file) => WorksInPlace && (file.IsNamed || claimed.Contains(NameOf(file.Input)));

    /// <summary>Sees that nothing is lost when new content takes a name. False if the file there has to stay.</summary>
    private bool MakeRoom(string name, string temporary, string hash)
    {
        string path = PathOf(name);
        GuardedFile? input = written.Contains(name) ? null : inputs.Find(path);
        bool changesInput = input is not null && !Holds(name, hash);
        if (editable.Contains(name))
        {
            bool stays = (changesInput && input!.IsNamed) || !masks.MayReplace(name, hash, log);
            if (stays)
            {
                notices.Keep(name);
            }

            return !stays;
        }

        if (changesInput)
        {
            // The files of one input share a hash, so that their copies still belong together.
            string shared = record.Inputs.First(recorded => recorded.Path == input!.Input).Sha256;
            log.Note($"{name} is replaced in place. The input {SpareCopy.Keep(path, shared)}.");
        }

        changed.Replace(name, temporary, hash, isSetAside: changesInput);
        return true;
    }

    private bool KeepsEdit(string name)
    {
        bool isEdited = EditedMasks.IsEditable(name) && masks.IsEdited(name);
        if (isEdited)
        {
            notices.Keep(name);
        }

        return isEdited;
    }

    /// <summary>An earlier run's report would vouch for results that are now being replaced by others.</summary>
    private void WithdrawReports()
    {
        IEnumerable<string> reports = claimed.Where(IsReport).Intersect(inherited);
        foreach (string report in isOutdated ? reports.Except(written).Except(finished.Values.SelectMany(step => step.Files.Keys)) : [])
        {
            changed.Delete(report);
        }
    }

    private void Save(bool complete, IEnumerable<string>? expected = null)
    {
        lock (gate)
        {
            // Until the end, what an earlier run left stays listed: it may be replaced without --overwrite being given again.
            bool inherits = (isSameWork && earlier!.Complete) || (!complete && (isSameWork || overwrite));
            string[] outputs = [.. claimed.Union(inherits ? inherited : []).Where(output => Path.Exists(PathOf(output))).Union(expected ?? [])];
            var steps = new Dictionary<string, FinishedStep>(finished.UnionBy(complete ? [] : earlier?.Finished ?? [], step => step.Key));
            (record with
            {
                Complete = complete,
                Outputs = outputs,
                Steps = log.Steps,
                Warnings = log.Warnings,
                Finished = steps.Count > 0 ? steps : null,
                Computed = masks.Hashes(complete) is { Count: > 0 } hashes ? hashes : null,
                Written = changed.HashesOf(outputs.Where(output => !editable.Contains(output))),
                Edits = notices.Used.Count > 0 ? notices.Used : null,
            }).Write(recordPath);
            listed = [.. outputs];
        }
    }
}
