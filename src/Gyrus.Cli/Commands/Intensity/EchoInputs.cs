using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Intensity;

/// <summary>The images of a multi-echo scan, and their echo times from the command line or from BIDS sidecars.</summary>
internal sealed class EchoInputs
{
    /// <summary>No echo train ends this early (in ms): the unit is mistaken.</summary>
    private const double LeastLastEcho = 0.5;

    public Argument<InputPath[]> Files { get; } = Declare.InputArguments(
        "echoes", "A 4D image with one volume an echo, or one image for each echo.");

    public Option<string?> Times { get; } = new("--echo-times")
    {
        Description = "The echo times in milliseconds, with commas between; by default EchoTime in the JSON sidecars.",
        HelpName = "list",
    };

    public Series<float> ReadImages(Invocation run) => EchoFiles.Read(run.Get(Files).Select(file => file.Path));

    public IReadOnlyList<double> ReadTimes(Invocation run) => EchoFiles.Times(run.Get(Files).Select(file => file.Path), GivenTimes(run));

    public double[]? GivenTimes(Invocation run)
    {
        double[]? times = run.Get(Times)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => NumberText.Finite(word, Times.Name)).ToArray();
        return times is null or [] || times.Max() >= LeastLastEcho
            ? times
            : throw new InputException(Times.Name, "these look like seconds; give milliseconds.");
    }
}
