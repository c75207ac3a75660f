using System.Diagnostics;
using System.Globalization;

namespace Gyrus.Tests.Support;

/// <summary>The gyrus command in a process of its own, which can be killed, limited or raced against another.</summary>
internal sealed class GyrusProcess : IDisposable
{
    private readonly Process process;
    private volatile string error = "";

    /// <param name="arguments">The command line.</param>
    /// <param name="launcher">A command that sets the scene and then executes its further arguments, such as env.</param>
    public GyrusProcess(IEnumerable<object> arguments, params string[] launcher)
    {
        string[] words =
        [
            .. launcher, Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "Gyrus.Cli.dll"),
            .. arguments.Select(word => Convert.ToString(word, CultureInfo.InvariantCulture)!),
        ];
        process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardError = true, RedirectStandardOutput = true })!;
        process.ErrorDataReceived += (_, line) => error += line.Data + "\n";
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    public bool HasEnded => process.HasExited;

    public bool Said(string text) => error.Contains(text, StringComparison.Ordinal);

    public (int Status, string Error) Wait()
    {
        process.WaitForExit();
        return (process.ExitCode, error);
    }

    /// <summary>Sends a signal as soon as a condition holds, unless the command ends first.</summary>
    public GyrusProcess SignalWhen(string signal, Func<bool> condition)
    {
        SpinWait.SpinUntil(() => process.HasExited || condition());
        if (signal == "KILL")
        {
            process.Kill();
        }
        else if (!process.HasExited)
        {
            using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
            kill.WaitForExit();
        }

        return this;
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
