using System.Text;

namespace Gyrus.Formats;

/// <summary>Writes under a temporary name and then renames, so that no file is ever seen half written.</summary>
internal static class AtomicFile
{
    private static readonly AsyncLocal<IWriteGuard?> Ambient = new();

    /// <summary>The guard of what the calling code, and all that it starts, writes.</summary>
    public static IWriteGuard? Guard { get => Ambient.Value; set => Ambient.Value = value; }

    public static void Write(string path, Action<Stream> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        string temporary = Guard?.TemporaryIn(folder) ?? Path.Combine(folder, $".gyrus-{Path.GetRandomFileName()}.partial");
        try
        {
            Directory.CreateDirectory(folder);
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            if (Guard?.Admit(path, temporary) ?? true)
            {
                File.Move(temporary, path, overwrite: true);
            }
        }
        catch (ArgumentOutOfRangeException error) when (error.Message.Contains("file length", StringComparison.Ordinal))
        {
            throw new InputException(path, "the file cannot be written: it is larger than the file system or 'ulimit -f' allows.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be written: {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    public static void WriteBytes(string path, byte[] content) => Write(path, stream => stream.Write(content));

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a gzip file if <paramref name="zipped"/>, and a plain one otherwise.</summary>
    public static void Write(string path, bool zipped, Action<Stream> write) => Write(path, file =>
    {
        if (!zipped)
        {
            write(file);
            return;
        }

        var gzip = new ParallelGzipStream(file);
        write(gzip);
        gzip.Finish();
    });
}
