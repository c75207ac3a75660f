using System.Buffers.Binary;
using System.IO.Compression;
using Gyrus.Formats;

namespace Gyrus.Pipelines;

/// <summary>Tells the masks and segmentations that a user edited from those that were computed. Names are relative to the folder.</summary>
internal sealed class EditedMasks
{
    private const int TrailerBytes = 8;

    /// <summary>Copying a folder can leave a result this much younger than its record.</summary>
    public static readonly TimeSpan CopyingTime = TimeSpan.FromSeconds(2);
    private static readonly string[] Endings = ["mask.nii.gz", "seg.nii.gz", "labels.nii.gz"];
    private readonly string recordPath, folder;
    private readonly Dictionary<string, string[]> computed;
    private readonly HashSet<string> replaced = [];
    private readonly string[] unhashed;

    public EditedMasks(string recordPath, RunRecord? earlier)
    {
        (this.recordPath, folder, computed) = (recordPath, Path.GetDirectoryName(recordPath)!, new(earlier?.Computed ?? []));

        // Version 0.1.0 kept no hashes. It wrote its record last, and it rewrote an edited mask that it was given as an input.
        unhashed = earlier is { Computed: null, Finished: null, Written: null } ? [.. earlier.Outputs.Where(IsEditable)] : [];
        foreach (string name in unhashed)
        {
            if (File.GetLastWriteTimeUtc(PathOf(name)) > File.GetLastWriteTimeUtc(recordPath) + CopyingTime
                || earlier!.Inputs.Any(input => input.Path == PathOf(name)))
            {
                computed[name] = [];
            }
        }
    }

    private enum Origin
    {
        Disposable,
        Unknown,
        Edited,
    }

    public static bool IsEditable(string name) => Endings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal));

    /// <summary>The hashes for the run record. Until the run is complete, a file may still have the content that was to be replaced.</summary>
    public Dictionary<string, string[]> Hashes(bool complete) =>
        computed.ToDictionary(mask => mask.Key, mask => complete && replaced.Contains(mask.Key) ? mask.Value[..1] : mask.Value);

    public bool IsEdited(string name) => OriginOf(name) == Origin.Edited;

    /// <summary>Whether this command, or another under the same --name, once computed a file of this name.</summary>
    public bool IsResult(string name) => computed.ContainsKey(name) || unhashed.Contains(name)
        || OtherRecords().Where(other => StartOf(other) == StartOf(recordPath)).Any(other => ComputedBy(other)?.ContainsKey(name) == true);

    /// <summary>Prepares to put new content under a name, unless the file there is edited. One that may be is set aside.</summary>
    public bool MayReplace(string name, string hash, RunLog log)
    {
        (string path, Origin origin) = (PathOf(name), OriginOf(name));
        if (origin == Origin.Edited)
        {
            return false;
        }

        string present = File.Exists(path) ? FileHash.Of(path) : hash;
        if (origin == Origin.Unknown && present != hash)
        {
            log.Note($"{name} may have been edited, so it {SpareCopy.Keep(path, present)}. To use it, copy it back.");
            File.Delete(path);
            present = hash;
        }

        computed[name] = present == hash ? [hash] : [hash, present];
        replaced.Add(name);
        return true;
    }

    private static bool StartsAsOurs(byte[] file) =>
        file.AsSpan().StartsWith(ParallelGzipStream.Header[..Math.Min(file.Length, ParallelGzipStream.Header.Length)]);

    private static bool EndsAsOurs(byte[] file) => file.Length > TrailerBytes && file.AsSpan(..^TrailerBytes).EndsWith(ParallelGzipStream.LastBlocks);

    /// <summary>Whether a gzip file ends with the length of its content.</summary>
    private static bool HasTrailer(byte[] file)
    {
        using var content = new GZipStream(new MemoryStream(file), CompressionMode.Decompress);
        (byte[] buffer, uint total) = (new byte[1 << 16], 0);
        for (int length; (length = content.Read(buffer)) > 0;)
        {
            total += (uint)length;
        }

        return BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(^4)) == total;
    }

    private static bool IsWhole(string path, byte[] file)
    {
        try
        {
            _ = ImageFile.ReadSeries(path);
            return !StartsAsOurs(file) || HasTrailer(file);
        }
        catch (Exception error) when (error is InputException or InvalidDataException)
        {
            return false;
        }
    }

    private static string StartOf(string record) => Path.GetFileName(record)[..(Path.GetFileName(record).LastIndexOf('_') + 1)];

    private static Dictionary<string, string[]>? ComputedBy(string record) => RunRecord.TryRead(record)?.Computed;

    private string PathOf(string name) => Path.Combine(folder, name);

    private Origin OriginOf(string name)
    {
        string path = PathOf(name);
        if (!File.Exists(path) || InputFile.Length(path) == 0)
        {
            return Origin.Disposable;
        }

        (string hash, bool isKnown) = (FileHash.Of(path), false);
        foreach (string[] hashes in RecordsOf(name).Select(masks => masks?.GetValueOrDefault(name)).OfType<string[]>())
        {
            isKnown = true;
            if (hashes.Contains(hash))
            {
                return Origin.Disposable;
            }
        }

        byte[] file = InputFile.Guard(path, () => File.ReadAllBytes(path));
        return !IsWhole(path, file) ? StartsAsOurs(file) ? Origin.Disposable : Origin.Unknown
            : isKnown || !StartsAsOurs(file) || !EndsAsOurs(file) ? Origin.Edited
            : Origin.Unknown;
    }

    /// <summary>This run's hashes, then those of other commands under the same name: 'cortex strip' writes the mask of 'cortex run'.</summary>
    private IEnumerable<Dictionary<string, string[]>?> RecordsOf(string name) =>
        OtherRecords().Where(other => name.StartsWith(StartOf(other)[..^1], StringComparison.Ordinal)).Select(ComputedBy).Prepend(computed);

    private IEnumerable<string> OtherRecords() => Directory.EnumerateFiles(folder, "*_*.run.json").Where(other => other != recordPath);
}
