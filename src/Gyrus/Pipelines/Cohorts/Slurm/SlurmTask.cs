using System.Globalization;
using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Slurm;

/// <summary>One task of a submitted array, whose files are in a folder.</summary>
internal sealed record SlurmTask(Submission Submission, int Index, string Folder)
{
    public string Id => string.Create(CultureInfo.InvariantCulture, $"{Submission.ArrayId}_{Index}");

    public SubmittedJob Job => Submission.Jobs[Index];

    public string LogPath => Path.Combine(Folder, Id + ".out");

    public static string Root(DerivativeFolder folder) => Path.Combine(folder.Logs, "slurm");

    /// <summary>Every task that was ever submitted for a folder, the oldest first.</summary>
    public static IEnumerable<SlurmTask> All(DerivativeFolder folder) =>
        from numbered in Directory.Exists(Root(folder)) ? BidsFolder.Folders(Root(folder)) : []
        let path = Path.Combine(numbered, Submission.FileName)
        where File.Exists(path)
        let submission = Submission.Read(path)
        from index in Enumerable.Range(0, submission.Jobs.Count)
        select new SlurmTask(submission, index, numbered);
}
