using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>Runs a program with its arguments as they are, without a shell.</summary>
internal static class ChildProcess
{
    /// <summary>Passes on each line as it comes, one at a time, and returns the exit code. Cancellation kills the program.</summary>
    public static int Run(ProcessStartInfo start, Action<string> output, Action<string> error, CancellationToken cancellation)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        using Process process = Start(start);
        var gate = new Lock();
        DataReceivedEventHandler To(Action<string> sink) => (_, line) =>
        {
            if (line.Data is not null)
            {
                lock (gate)
                {
                    sink(line.Data);
                }
            }
        };
        process.OutputDataReceived += To(output);
        process.ErrorDataReceived += To(error);
        process.StandardInput.Close();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException(start.FileName, "this program cannot be started; check that it is installed and on PATH.", error);
        }
    }
}
