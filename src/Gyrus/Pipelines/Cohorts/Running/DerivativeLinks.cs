using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>A BIDS name in the session's folder, the suffix of the result that it stands for, and that result's hash when it was linked.</summary>
internal sealed record DerivativeLink(string Name, string Suffix, string Sha256);

/// <summary>Gives a job's results their BIDS names: as relative symbolic links, or as copies where the system allows no links.</summary>
internal sealed class DerivativeLinks(DerivativeFolder folder, JobRecord job)
{
    private static readonly string[] Endings = [".nii.gz", ".tsv", ".bval", ".bvec", ".surf.gii", ".shape.gii"];
    private readonly string session = folder.SessionFolder(job.Subject, job.Session);

    /// <summary>Some editors save by replacing a link with a file. Such a file takes the result's place, where the pipeline finds edits.</summary>
    public void AdoptEdits()
    {
        foreach (DerivativeLink link in job.Links)
        {
            (string path, string result) = (Path.Combine(session, link.Name), folder.Result(job, link.Suffix));
            if (!IsPlainFile(path) || !File.Exists(result))
            {
                continue;
            }

            (string edited, string own) = (FileHash.Of(path), FileHash.Of(result));
            if (edited != link.Sha256 && edited != own)
            {
                AtomicFile.Write(result, own == link.Sha256
                    ? stream => Copy(path, stream)
                    : throw new InputException(path, $"both this and {result} were changed; delete the one that should not be used."));
            }
        }
    }

    /// <summary>A warning for each edit that was saved beside a link, in another format.</summary>
    public IEnumerable<string> IgnoredEdits() => job.Links.Where(link => EditedMasks.IsEditable(link.Suffix))
        .Select(link => Path.Combine(session, link.Name))
        .SelectMany(path => EditNotices.InOtherFormats(path).Select(other => EditNotices.Ignored(other, path)));

    /// <summary>Links the results that a run lists, and removes the links of those that it no longer does.</summary>
    public (DerivativeLink[] Links, string[] Warnings) Publish(IEnumerable<string> outputs)
    {
        DerivativeLink[] wanted = [.. outputs.Where(output => output.StartsWith(job.Name + "_", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).Select(output => LinkOf(output[(job.Name.Length + 1)..])).OfType<DerivativeLink>()];
        foreach (DerivativeLink old in job.Links.Where(old => wanted.All(link => link.Name != old.Name) && IsReplaceable(old)))
        {
            Remove(Path.Combine(session, old.Name));
        }

        DerivativeLink[] made = [.. wanted.Where(IsReplaceable)];
        Array.ForEach(made, Make);
        return (made, [.. wanted.Except(made).Select(link => $"{link.Name} is not the pipeline's {link.Suffix}, and is left as it is.")]);
    }

    private DerivativeLink? LinkOf(string suffix) =>
        Array.Find(Endings, ending => suffix.EndsWith(ending, StringComparison.Ordinal)) is { } ending
        && DerivativeNames.Of(folder.Pipeline, job, suffix[..^ending.Length]) is { } name
            ? new DerivativeLink(name + ending, suffix, FileHash.Of(folder.Result(job, suffix)))
            : null;

    /// <summary>Whether nothing of the user's would be lost.</summary>
    private bool IsReplaceable(DerivativeLink link) => Path.Combine(session, link.Name) is var path
        && (!IsPlainFile(path)
            || (FileHash.Of(path) is var hash && job.Links.Append(link).Any(known => known.Name == link.Name && known.Sha256 == hash)));

    private void Make(DerivativeLink link)
    {
        (string path, string result) = (Path.Combine(session, link.Name), folder.Result(job, link.Suffix));
        string target = Path.GetRelativePath(Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName, result);
        if (new FileInfo(path).LinkTarget != target)
        {
            try
            {
                File.Delete(path);
                File.CreateSymbolicLink(path, target);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                AtomicFile.Write(path, stream => Copy(result, stream));
            }
        }

        if (ImageFormats.Ending(path) is not null)
        {
            // Keys that the owner added are kept.
            string sidecarPath = ImageFormats.WithEnding(path, ".json");
            JsonObject sidecar = EditableJson.TryRead(sidecarPath) ?? [];
            DerivativeSidecar.Of(path, job, folder.Dataset).ToList().ForEach(entry => sidecar[entry.Key] = entry.Value?.DeepClone());
            JsonFile.Write(sidecarPath, sidecar);
        }
    }

    private static void Remove(string path)
    {
        string[] files = ImageFormats.Ending(path) is null ? [path] : [path, ImageFormats.WithEnding(path, ".json")];
        Array.ForEach(Array.FindAll(files, File.Exists), File.Delete);
    }

    private static bool IsPlainFile(string path) => new FileInfo(path) is { Exists: true, LinkTarget: null };

    private static void Copy(string path, Stream target)
    {
        using FileStream file = InputFile.OpenPlain(path);
        file.CopyTo(target);
    }
}
