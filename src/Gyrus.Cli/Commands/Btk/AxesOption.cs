using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>The convention of .bvec files. A script that cannot be edited gets it from the environment.</summary>
internal sealed class AxesOption : IOptionSet
{
    private const string Variable = "GYRUS_BTK_GRADIENT_AXES";

    private readonly Option<GradientAxes> axes = Declare.Choice(
        "--gradient_axes", $"Convention of .bvec files; auto reads either, as the data tell, and writes FSL's. Also {Variable}.", GradientAxes.Auto);

    public IEnumerable<Option> Options => [axes];

    public GradientAxes Get(Invocation run) => (run.WasGiven(axes) ? null : Environment.GetEnvironmentVariable(Variable)) switch
    {
        null or "" => run.Get(axes),
        var word when Enum.TryParse(word, ignoreCase: true, out GradientAxes set) && Enum.IsDefined(set) => set,
        var word => throw new InputException(Variable, $"this variable takes auto, fsl or btk, not '{word}'."),
    };
}
