using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Gyrus.Cli.Hosting;
using Gyrus.Reports.Viewer;

namespace Gyrus.Cli.Commands.Tools;

internal sealed class ViewCommand : GyrusCommand
{
    private readonly Argument<InputPath> folder = Declare.InputArgument("folder", "The folder of results.");

    private readonly Option<InputPath[]> images = Declare.Inputs(
        "--image", "An image from outside the folder to show too; may be repeated. The first lies beneath the results.");

    private readonly Option<int> port = Declare.Number("--port", "The port on 127.0.0.1; 0 takes any free one.", 0, 0, ushort.MaxValue);
    private readonly Option<bool> noBrowser = Declare.Flag("--no-browser", "Only print the address.");

    public ViewCommand()
        : base("view", "Show a folder's volumes, labels, surfaces, tracts and reports in the browser.") => Takes(folder, images, port, noBrowser);

    public override string Example => "gyrus view gyrus-demo";

    public override string Writes => "On standard output the page's address, which works until Ctrl+C.";

    public override bool RunsUntilInterrupted => true;

    public override void Execute(Invocation run)
    {
        var served = new ServedFolder(run.Get(folder), run.Get(images).Select(image => image.Path));
        if (!ViewerSite.IsBuiltIn)
        {
            throw new InputException(
                "view",
                "the viewer is missing from this build, because NiiVue could not be fetched; install npm and build again with a network. "
                    + "The .html reports open in any browser.");
        }

        using var server = new ViewerServer(served, run.Get(port));
        run.Output.WriteLine(server.Address);
        run.Output.Flush();
        run.Progress.Report("Open that address in a browser. Ctrl+C stops the viewer.");
        if (!run.Get(noBrowser) && HasDesktop())
        {
            OpenBrowser(run, server.Address);
        }

        server.Serve(run.Cancellation).GetAwaiter().GetResult();
    }

    /// <summary>Without a desktop, a browser for the terminal would be started; and a script that reads the address wants none.</summary>
    private static bool HasDesktop() => !Console.IsOutputRedirected && (!OperatingSystem.IsLinux()
        || Environment.GetEnvironmentVariable("DISPLAY") is [_, ..] || Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is [_, ..]);

    private static void OpenBrowser(Invocation run, Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.ToString()) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            run.Warn("no browser could be started.");
        }
    }
}
