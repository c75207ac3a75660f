using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>Which atlas to fit, and with which template.</summary>
internal sealed class MouseAtlasOptions : IOptionSet
{
    private readonly Option<InputPath?> atlas = Declare.OptionalInput(
        "--atlas", "A whole-brain label image of your own, named by the .tsv beside it; by default the installed Allen atlas.");

    private readonly Option<InputPath?> template = Declare.OptionalInput(
        "--template", "An MRI template in the atlas's space; by default one is synthesised from the labels.");

    private readonly Option<bool> civm = Declare.Flag("--civm-template", "Use the installed CIVM template (mouse-civm; no commercial use).");

    public IEnumerable<Option> Options => [atlas, template, civm];

    public MouseAtlas Read(Invocation run)
    {
        if (run.Get(civm) && run.Get(template) is not null)
        {
            throw new InputException("give --template or --civm-template, not both.");
        }

        run.Progress.Report("Reading the atlas");
        MouseAtlas labels = run.Get(atlas) is { } own ? MouseAtlas.Read(own) : MouseAtlas.Installed();
        return run.Get(template) is { } path ? Blame.On(path, () => labels.WithTemplate(ImageFile.Read(path)))
            : run.Get(civm) ? labels.WithTemplate(MouseAtlas.InstalledTemplate())
            : labels;
    }
}
