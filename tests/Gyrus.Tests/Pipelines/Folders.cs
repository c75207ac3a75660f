using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

/// <summary>Looks at what runs leave in a folder.</summary>
internal static class Folders
{
    /// <summary>Inputs that were simulated, and under out/ what version 0.1.0 made of them.</summary>
    public static string Released { get; } = Path.Combine(SharedData.Repository, "tests/Gyrus.Tests/Pipelines/Fixtures/0.1.0");

    /// <summary>A fetal run on the two small stacks in <see cref="Released"/>.</summary>
    public static object[] FetalRun(string output) =>
    [
        "fetal", "run", "--resolution", 4, "--name", "x", "-o", output, "--quiet",
        .. "12".SelectMany(n => new[] { "-i", Path.Combine(Released, $"stack-{n}.nii.gz"), "-m", Path.Combine(Released, $"brain-{n}.nii.gz") }),
    ];

    /// <summary>The name and hash of every file, hidden ones included, but the run records, which hold times.</summary>
    public static string[] Contents(string folder) =>
        [.. Names(folder).Where(name => !name.EndsWith(".run.json", StringComparison.Ordinal))
            .Select(name => $"{name} {FileHash.Of(Path.Combine(folder, name))}")];

    /// <summary>The results that an action writes anew, whether or not their content changes.</summary>
    public static string[] WrittenBy(string folder, Action action)
    {
        var past = new DateTime(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        Names(folder).ToList().ForEach(name => File.SetLastWriteTimeUtc(Path.Combine(folder, name), past));
        action();
        return [.. Names(folder).Where(name => name[0] != '.' && File.GetLastWriteTimeUtc(Path.Combine(folder, name)) != past)];
    }

    public static void Copy(string source, string target)
    {
        foreach (string name in Names(source))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(target, name))!);
            File.WriteAllBytes(Path.Combine(target, name), File.ReadAllBytes(Path.Combine(source, name)));
        }
    }

    private static IEnumerable<string> Names(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path)).Order(StringComparer.Ordinal);
}
