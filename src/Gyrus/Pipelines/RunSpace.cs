namespace Gyrus.Pipelines;

/// <summary>The hidden files of a run: its lock, its temporary files and its steps' state. It clears away what a killed run left.</summary>
internal sealed class RunSpace : IDisposable
{
    private readonly string start;
    private readonly RunLock runLock;
    private readonly HashSet<string> swept = [];
    private readonly List<string> newFolders = [];

    public RunSpace(string recordPath, RunLog log, CancellationToken cancellation)
    {
        (Folder, start) = (Path.GetDirectoryName(Path.GetFullPath(recordPath))!, RunLock.StartOfNames(recordPath));
        StateFolder = Path.Combine(Folder, $".{Path.GetFileName(recordPath).Replace(".run.json", "", StringComparison.Ordinal)}.state");
        for (string? folder = Folder; folder is not null && !Path.Exists(folder); folder = Path.GetDirectoryName(folder))
        {
            newFolders.Add(folder);
        }

        runLock = RunLock.Take(recordPath, log, cancellation);
        Sweep(Folder);
        Sweep(StateFolder);
    }

    /// <summary>The run record's folder.</summary>
    public string Folder { get; }

    public string StateFolder { get; }

    public bool IsState(string path) => Path.GetDirectoryName(path) == StateFolder;

    public string TemporaryIn(string folder)
    {
        Sweep(folder);
        return Path.Combine(folder, $"{start}{Path.GetRandomFileName()}.partial");
    }

    public void RemoveStateExcept(IEnumerable<string> kept) => Remove(StateFolder, "*.state", kept);

    /// <summary>Lets other runs in. A run that wrote nothing leaves no folder either.</summary>
    public void Dispose()
    {
        runLock.Dispose();
        foreach (string folder in newFolders)
        {
            RunLock.Quietly(() =>
            {
                if (!Directory.EnumerateFileSystemEntries(folder).Any())
                {
                    Directory.Delete(folder);
                }
            });
        }
    }

    private static void Remove(string folder, string pattern, IEnumerable<string> kept)
    {
        if (Directory.Exists(folder))
        {
            RunLock.Quietly(() => Directory.GetFiles(folder, pattern).Except(kept).ToList().ForEach(File.Delete));
        }
    }

    private void Sweep(string folder)
    {
        lock (swept)
        {
            if (swept.Add(folder))
            {
                Remove(folder, start + "*.partial", []);
            }
        }
    }
}
