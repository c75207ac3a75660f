using System.IO.Compression;

namespace Gyrus.Formats;

/// <summary>Opens files for reading, and turns what goes wrong into messages that name them.</summary>
internal static class InputFile
{
    /// <summary>No deflate stream expands by more than this factor.</summary>
    public const int LargestGzipRatio = 1032;

    /// <summary>How many levels below a folder its files are looked for.</summary>
    public const int DeepestFolder = 8;
    private const int StartBytes = 1024, MostFilesInFolder = 1_000_000;

    /// <summary>Opens a file, unzipping it if its content is gzip, whatever its name says.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mostBytes">An upper bound on what the stream can yield, to check a header's claims before allocating.</param>
    public static Stream Open(string path, out long mostBytes)
    {
        FileStream file = OpenPlain(path);
        bool zipped = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b && file.ReadByte() == 8;
        file.Position = 0;
        mostBytes = zipped ? file.Length * LargestGzipRatio : file.Length;
        return zipped ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    /// <summary>Opens a file as it is stored.</summary>
    public static FileStream OpenPlain(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "this is a folder, but a file is needed." : "there is no such file.");
        }

        // Pipes and devices report no length either, and reading them might never end.
        return Length(path) > 0
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16)
            : throw new InputException(path, "the file is empty, or is a pipe or a device.");
    }

    /// <summary>The size of a file, or of the file that a link leads to; 0 for a link that leads nowhere.</summary>
    public static long Length(string path) =>
        (File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
            ? file.Length
            : 0;

    /// <summary>A file's first bytes, from which its format can be told.</summary>
    public static byte[] Start(string path, bool unzip = true)
    {
        using Stream stream = unzip ? Open(path, out _) : OpenPlain(path);
        byte[] start = new byte[StartBytes];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The files with content in a folder and eight levels below it, without hidden ones.</summary>
    public static IEnumerable<string> FilesUnder(string folder) =>
        Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = DeepestFolder })
            .Select((path, index) =>
                index < MostFilesInFolder ? path : throw new InputException(folder, "this folder holds over a million files, the limit."))
            .Where(path => Length(path) > 0);

    /// <summary>Runs a reader, so that any fault in the input surfaces as an <see cref="InputException"/> with the path.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(path, error.Message, error);
        }
        catch (EndOfStreamException error)
        {
            throw new InputException(path, "the file ends before its data does; it was probably cut short, so copy or download it again.", error);
        }
        catch (InvalidDataException error)
        {
            throw new InputException(path, "the compressed data is damaged; copy or download the file again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Reads past bytes of a stream that may not be seekable.</summary>
    public static void Skip(this Stream stream, long bytes)
    {
        if (stream.CanSeek)
        {
            stream.Position += bytes <= stream.Length - stream.Position ? bytes : throw new EndOfStreamException();
            return;
        }

        Span<byte> buffer = stackalloc byte[4096];
        for (; bytes > 0; bytes -= buffer.Length)
        {
            stream.ReadExactly(buffer[..(int)Math.Min(bytes, buffer.Length)]);
        }
    }
}
