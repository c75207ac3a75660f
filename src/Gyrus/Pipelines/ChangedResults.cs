using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Notices a result that was changed since it was written, and keeps a copy of it before a rerun replaces it.</summary>
/// <param name="recordPath">The run record, from whose folder names start.</param>
/// <param name="earlier">What it held when the run began.</param>
/// <param name="log">Is told of each copy.</param>
internal sealed class ChangedResults(string recordPath, RunRecord? earlier, RunLog log)
{
    private readonly string folder = Path.GetDirectoryName(recordPath)!;
    private readonly DateTime recorded = File.GetLastWriteTimeUtc(recordPath) + EditedMasks.CopyingTime;
    private readonly Dictionary<string, string> hashes = earlier?.Hashes() ?? [];

    /// <summary>The hashes for the run record.</summary>
    public Dictionary<string, string> HashesOf(IEnumerable<string> outputs) =>
        outputs.Where(hashes.ContainsKey).ToDictionary(name => name, name => hashes[name]);

    /// <summary>Prepares to put a whole temporary file, of this hash, under a name. What is there may have been set aside already.</summary>
    public void Replace(string name, string temporary, string hash, bool isSetAside)
    {
        if (!isSetAside && ChangedHash(name) is { } present && present != hash && !IsStartOf(Path.Combine(folder, name), temporary))
        {
            Keep(name, present);
        }

        hashes[name] = hash;
    }

    public void Delete(string name)
    {
        if (ChangedHash(name) is { } present)
        {
            Keep(name, present);
        }

        File.Delete(Path.Combine(folder, name));
    }

    /// <summary>A file that was only cut short holds no edit. A table that ends after a whole row may have been shortened on purpose.</summary>
    private static bool IsStartOf(string path, string whole)
    {
        using FileStream part = File.OpenRead(path), rest = File.OpenRead(whole);
        int last = -1;
        for (int next = part.ReadByte(); next >= 0; next = part.ReadByte())
        {
            last = next;
            if (next != rest.ReadByte())
            {
                return false;
            }
        }

        return last != '\n' || Path.GetExtension(path) is not (".tsv" or ".csv" or ".txt");
    }

    private void Keep(string name, string hash) => log.Note(SpareCopy.KeepEdit(Path.Combine(folder, name), hash));

    /// <summary>The hash of a result that no longer is as Gyrus wrote it; otherwise null. Older records have only their age to go by.</summary>
    private string? ChangedHash(string name)
    {
        string path = Path.Combine(folder, name);
        bool mayBeChanged = File.Exists(path) && InputFile.Length(path) > 0
            && (hashes.ContainsKey(name) || (earlier?.Outputs.Contains(name) == true && File.GetLastWriteTimeUtc(path) > recorded));
        string? present = mayBeChanged ? FileHash.Of(path) : null;
        return present is null || present == hashes.GetValueOrDefault(name) || IsAnotherCommands(name, present) ? null : present;
    }

    private bool IsAnotherCommands(string name, string hash) => Directory.EnumerateFiles(folder, "*.run.json")
        .Any(other => RunRecord.TryRead(other)?.Hashes().GetValueOrDefault(name) == hash);
}
