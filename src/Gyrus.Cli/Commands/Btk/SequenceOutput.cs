using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>The options that name a resulting sequence and its gradient table.</summary>
internal sealed class SequenceOutput(SequenceInput input) : IOptionSet
{
    public const string Writes = "The sequence, its gradient table as -c, and .bvec and .bval beside it.";

    private readonly Option<string> image = BtkProgram.Output("The resulting sequence.");
    private readonly Option<string?> table = BtkProgram.OptionalOutput("--ctable", "Its gradient table.", "-c", "--cvec");

    public IEnumerable<Option> Options => [image, table];

    public bool NamesTable(Invocation run) => run.WasGiven(table);

    public string Path(Invocation run) => run.Get(image);

    /// <summary>Call this before the work, so that a bad name is reported at once.</summary>
    public SequenceFiles Open(Invocation run, BtkSequence source) =>
        new(run, input.Path(run), run.Get(image), run.Get(table), null, input.Axes.Get(run)) { HasBValues = source.HasBValues };
}
