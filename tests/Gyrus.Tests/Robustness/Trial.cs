using System.Text.Json;
using System.Text.Json.Serialization;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>A folder that holds a parser's seeds, in which it is given one content after another.</summary>
public sealed class Trial : IDisposable
{
    /// <summary>More than this for a file of a few kilobytes means that a count in it was trusted.</summary>
    private const long MostAllocatedBytes = 32 << 20;

    private static readonly JsonSerializerOptions AllValues =
        new() { IncludeFields = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly Scratch scratch = new();
    private readonly Parser parser;

    public Trial(string parserName)
    {
        parser = Parsers.All.Single(known => known.Name == parserName);
        Path = scratch[parser.File];
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        Seeds = Array.ConvertAll(parser.Seeds, write =>
        {
            write(Path);
            return File.ReadAllBytes(Path);
        });
    }

    public string Path { get; }

    public IReadOnlyList<byte[]> Seeds { get; }

    /// <summary>All that the parser makes of some content, in a form that can be compared.</summary>
    public string Meaning(byte[] content)
    {
        File.WriteAllBytes(Path, content);
        return JsonSerializer.Serialize(parser.Read(Path), AllValues);
    }

    /// <summary>True if the content is read, and false if it is refused with the file's name. Any other outcome throws.</summary>
    public bool Accepts(byte[] content)
    {
        File.WriteAllBytes(Path, content);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool accepted = Reads();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return allocated <= MostAllocatedBytes
            ? accepted
            : throw new InvalidOperationException($"{allocated >> 20} MiB were allocated for a file of {content.Length} bytes.");
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>As <see cref="Accepts"/>, for the files as they are.</summary>
    public bool Reads()
    {
        try
        {
            parser.Read(Path);
            return true;
        }
        catch (InputException refusal) when (refusal.File is not null)
        {
            return false;
        }
    }
}
