using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>A diffusion sequence and its gradient table.</summary>
internal sealed class SequenceInput(Option<InputPath>? image = null) : IOptionSet
{
    private readonly Option<InputPath> image = image ?? Declare.Input("--input", "The diffusion sequence.", "-i");

    private readonly Option<InputPath?> table = Declare.OptionalInput(
        "--bvec", "Its gradient table; by default the one in or beside it.", "-g", "--gtable", "--gradients", "--gradient_vectors");

    private readonly Option<InputPath?> bValues = Declare.OptionalInput(
        "--bval", "Its b-values; by default those beside it or beside the table.", "-b");

    public AxesOption Axes { get; } = new();

    public Option<InputPath?> Table => table;

    public IEnumerable<Option> Options => [image, table, bValues, .. Axes.Options];

    public string Path(Invocation run) => run.Get(image);

    public bool NamesTable(Invocation run) => run.WasGiven(table);

    public BtkSequence Read(Invocation run)
    {
        run.Progress.Report("Reading");
        BtkSequence sequence = BtkSequence.Read(Path(run), run.Get(table)?.Path, run.Get(bValues)?.Path, Axes.Get(run), run.Cancellation);
        run.Warn(sequence.Warnings);
        return sequence;
    }
}
