using Gyrus.Formats;

namespace Gyrus.Reports.Viewer;

/// <summary>The files that the viewer may read: those in one folder, and images that the user named. Names use forward slashes.</summary>
internal sealed class ServedFolder
{
    public const int MostFiles = 20_000;
    private const int DeepestFolder = 8, MostLinks = 40;
    private readonly string root;
    private readonly Dictionary<string, string> given = [];

    public ServedFolder(string folder, params IEnumerable<string> images)
    {
        root = Directory.Exists(folder) && RealPath(Path.GetFullPath(folder)) is { } real
            ? real
            : throw new InputException(folder, "this is not a folder; give the folder that holds the results.");

        // No name in the folder starts with a slash.
        foreach (string image in images)
        {
            given[$"/{given.Count + 1}/{Path.GetFileName(Path.TrimEndingDirectorySeparator(image))}"] = image;
        }
    }

    public string Name => Path.GetFileName(root);

    public IEnumerable<string> GivenImages => given.Keys;

    /// <summary>The files in the folder, upper levels first. Hidden files are left out, and links to folders are not followed.</summary>
    public IEnumerable<string> Files()
    {
        Queue<string> folders = new([""]);
        while (folders.TryDequeue(out string? prefix))
        {
            var folder = new DirectoryInfo(Path.Combine(root, prefix));
            foreach (FileSystemInfo entry in folder.EnumerateFileSystemInfos("*", new EnumerationOptions()))
            {
                if (entry is DirectoryInfo { LinkTarget: null } && prefix.Count('/') < DeepestFolder)
                {
                    folders.Enqueue($"{prefix}{entry.Name}/");
                }
                else if (Find(prefix + entry.Name) is not null)
                {
                    yield return prefix + entry.Name;
                }
            }
        }
    }

    /// <summary>The path of a name; null unless it is a file with content that, after all links, lies in the folder.</summary>
    public string? Find(string name)
    {
        if (given.TryGetValue(name, out string? image))
        {
            return image;
        }

        string[] parts = name.Split('/');
        bool isPlain = parts.All(part => part is [not '.', ..] && part.IndexOfAny(Path.GetInvalidFileNameChars()) < 0);
        return isPlain && Path.Combine([root, .. parts]) is var path && Holds(path) ? path : null;
    }

    /// <summary>Whether a file that goes with a name, such as a header's voxels or a label table, may be read.</summary>
    public bool Allows(string name, string companion) => given.ContainsKey(name) || Holds(companion);

    /// <summary>A path with every link in it followed; null for a loop of links.</summary>
    private static string? RealPath(string path)
    {
        string real = "";
        Stack<string> rest = [];
        void Enter(string way)
        {
            string start = Path.GetPathRoot(way) ?? "";
            real = start.Length > 0 ? start : real;
            foreach (string part in Enumerable.Reverse(way[start.Length..].Split(['/', Path.DirectorySeparatorChar])))
            {
                rest.Push(part);
            }
        }

        Enter(path);
        for (int links = 0; rest.TryPop(out string? part);)
        {
            string next = part is "" or "." ? real : part == ".." ? Path.GetDirectoryName(real) ?? real : Path.Combine(real, part);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
            }
            else if (++links > MostLinks)
            {
                return null;
            }
            else
            {
                Enter(target);
            }
        }

        return real;
    }

    private bool Holds(string path)
    {
        try
        {
            string inside = Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar;
            return RealPath(Path.GetFullPath(path)) is { } real && real.StartsWith(inside, StringComparison.Ordinal)
                && File.Exists(real) && InputFile.Length(real) > 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
