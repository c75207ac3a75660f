using System.Text;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>Copies what a pipeline prints to a file as it comes, and keeps the message with which it gave up.</summary>
internal sealed class JobLog(string path) : IDisposable
{
    private const string MessageStart = "gyrus: ", NoteStart = "note: ";
    private const int LongestMessage = 4000;
    private readonly FileStream file = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private string? message;

    public string LastMessage => message ?? "the pipeline refused its input without a message.";

    /// <summary>What the pipeline said of edited files that it replaced. Its record does not hold that.</summary>
    public List<string> SetAside { get; } = [];

    public void Write(string line)
    {
        if (line.StartsWith(NoteStart, StringComparison.Ordinal) && line.Contains(SpareCopy.Sign, StringComparison.Ordinal))
        {
            SetAside.Add(line[NoteStart.Length..]);
        }

        // A message is the last thing printed, and has several lines if a path has.
        message = line.StartsWith(MessageStart, StringComparison.Ordinal) ? line[MessageStart.Length..]
            : message is { Length: < LongestMessage } ? $"{message}\n{line}"
            : message;
        try
        {
            file.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
        catch (IOException)
        {
            // A full disk stops the pipeline too, which then says so. Throwing on the thread that reads its output would end every job.
        }
    }

    public void Dispose() => file.Dispose();
}
