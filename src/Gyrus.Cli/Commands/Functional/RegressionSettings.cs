using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Functional;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Functional;

/// <summary>The filter, the drift and the user's regressors.</summary>
internal sealed class RegressionSettings : IOptionSet
{
    private static readonly RegressionOptions Defaults = new();
    private readonly Option<InputPath[]> tables = Declare.Inputs(
        "--regressors", "A table of time courses to remove, with a row for each volume, or for each volume and slice. May be repeated.");

    private readonly Option<double> highPass = Declare.Number("--high-pass", "The filter's cut-off in Hz; 0 for none.", Defaults.HighPassHertz, 0, 1);
    private readonly Option<int> drift =
        Declare.Number("--drift", "The degree of the polynomial drift to remove.", Defaults.DriftDegree, 0, NuisanceRegression.HighestDriftDegree);

    private readonly Option<double> leastMotion = Declare.Number(
        "--least-motion", "Shifts and turns of fewer pixels (RMS) are corrected, but not regressed out.", Defaults.LeastMotionPixels, 0, 1000);

    public IEnumerable<Option> Options => [tables, highPass, drift, leastMotion];

    public RegressionOptions Get(Invocation run) => new()
    {
        Regressors = [.. run.Get(tables).SelectMany(table => RegressorTable.Read(table))],
        HighPassHertz = run.Get(highPass),
        DriftDegree = run.Get(drift),
        LeastMotionPixels = run.Get(leastMotion),
    };
}
