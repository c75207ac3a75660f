using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Laminar;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Laminar;

/// <summary>The options by which every laminar command is told where the cortex is.</summary>
internal sealed class CortexInput : IOptionSet
{
    private readonly Option<InputPath?> inner =
        Declare.OptionalInput("--inner", "The white surface: a level set (mm or voxels), probability or mask.");
    private readonly Option<InputPath?> outer =
        Declare.OptionalInput("--outer", "The pial surface: a level set (mm or voxels), probability or mask.");
    private readonly Option<InputPath?> rim = Declare.OptionalInput("--rim", "Instead, a LAYNII rim: 1 CSF side, 2 white side, 3 grey, 0 ignored.");
    private readonly Option<LayeringMethod> method = Declare.Choice("--method", "What depth measures.", LayeringMethod.Equivolume);

    public IEnumerable<Option> Options => [inner, outer, rim, method];

    public static Option<int> LayersOption() => Declare.Number("--layers", "Number of layers.", new LayeringOptions().Layers, 1, byte.MaxValue);

    /// <summary>The rim or the inner surface, after a check that the options fit together.</summary>
    public string MainPath(Invocation run) => (run.Get(inner), run.Get(outer), run.Get(rim)) switch
    {
        ({ } white, not null, null) => white.Path,
        (null, null, { } classes) => classes.Path,
        _ => throw new InputException("give the cortex either as --inner with --outer, or as --rim."),
    };

    public LayeringResult Layer(Invocation run, int layers = 1)
    {
        string main = MainPath(run);
        var options = new LayeringOptions { Layers = layers, Method = run.Get(method) };
        MemoryLimit.Current.Require(MemoryEstimate.Layering(ImageFile.ReadGrid(main)), MemoryLimit.UncertainShare);
        run.Progress.Report("Reading");
        LayeringResult result = run.Get(outer) is { } pial
            ? Blame.On(
                $"{main} and {pial}", () => Layering.FromImages(ImageFile.Read(main), ImageFile.Read(pial), options, run.Progress, run.Cancellation))
            : Blame.On(main, () => Layering.FromRim(ImageFile.ReadSingle<sbyte>(main), options, run.Progress, run.Cancellation));
        run.Warn(result.Warnings);
        return result;
    }
}
