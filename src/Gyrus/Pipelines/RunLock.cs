using System.Diagnostics;
using System.Globalization;

namespace Gyrus.Pipelines;

/// <summary>
/// Lets one process at a time work on a run record. Each contender makes a file of its own and then looks for the others', which needs
/// nothing of the file system. A file counts while it is locked, or while it is fresh and its process is not known to be gone.
/// </summary>
internal sealed class RunLock : IDisposable
{
    private const int LeastWaitMilliseconds = 100, MostWaitMilliseconds = 400;
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5), Stale = TimeSpan.FromSeconds(60);
    private static readonly string Host = FileHash.Tag(Environment.MachineName);
    private readonly FileStream file;
    private readonly Timer timer;

    private RunLock(string path)
    {
        file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        timer = new Timer(_ => Quietly(() => File.SetLastWriteTimeUtc(file.SafeFileHandle, DateTime.UtcNow)), null, Heartbeat, Heartbeat);
    }

    /// <summary>Waits until no other run holds the record.</summary>
    public static RunLock Take(string recordPath, RunLog log, CancellationToken cancellation)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(recordPath))!, start = StartOfNames(recordPath);
        for (int attempt = 0; ; attempt++)
        {
            if (TryTake(folder, start, attempt) is { } taken)
            {
                return taken;
            }

            if (attempt == 1)
            {
                log.Note($"another run is writing the results of {recordPath}; waiting for it to end.");
            }

            cancellation.WaitHandle.WaitOne(Random.Shared.Next(LeastWaitMilliseconds, MostWaitMilliseconds));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Whether some run holds the record now.</summary>
    public static bool IsTaken(string recordPath) =>
        Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(recordPath))!, StartOfNames(recordPath) + "*.lock").Any(IsHeld);

    /// <summary>How the names of a record's locks and temporary files start.</summary>
    public static string StartOfNames(string recordPath) => $".gyrus-{FileHash.Tag(Path.GetFileName(recordPath))}-";

    /// <summary>Does housekeeping whose failure harms no result.</summary>
    public static void Quietly(Action chore)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException or InputException)
        {
            // The next run tries again.
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        file.Dispose();
    }

    private static RunLock? TryTake(string folder, string start, int attempt)
    {
        RunLock? mine = null;
        try
        {
            Directory.CreateDirectory(folder);
            string name = $"{start}{Host}-{Environment.ProcessId}-{Path.GetRandomFileName()}.lock";
            mine = new RunLock(Path.Combine(folder, name));
            string[] others = [.. Directory.GetFiles(folder, start + "*.lock").Where(other => Path.GetFileName(other) != name)];
            if (!others.Any(IsHeld))
            {
                Array.ForEach(others, other => Quietly(() => File.Delete(other)));
                return mine;
            }
        }
        catch (DirectoryNotFoundException) when (attempt == 0)
        {
            // A run that wrote nothing has just removed the folder that it made.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            mine?.Dispose();
            throw new InputException(folder, $"the results cannot be written here: {error.Message}", error);
        }

        mine?.Dispose();
        return null;
    }

    private static bool IsHeld(string path) => (DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < Stale && !HasEnded(path)) || IsLocked(path);

    private static bool HasEnded(string path)
    {
        if (Path.GetFileName(path).Split('-') is not [_, _, var host, var number, _] || host != Host
            || !int.TryParse(number, CultureInfo.InvariantCulture, out int id))
        {
            return false;
        }

        try
        {
            Process.GetProcessById(id).Dispose();
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    private static bool IsLocked(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException and not FileNotFoundException;
        }
    }
}
