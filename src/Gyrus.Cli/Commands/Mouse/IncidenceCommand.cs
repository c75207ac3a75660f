using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Mouse;
using Gyrus.Reports.Rodent;
using Gyrus.Rodent.Lesions;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class IncidenceCommand : GyrusCommand
{
    private readonly Argument<InputPath[]> masks = Declare.InputArguments("lesions", "One mask for each animal: the space-atlas_lesion of its run.");
    private readonly MouseAtlasOptions atlas = new();
    private readonly FolderOutput output = new();

    public IncidenceCommand()
        : base("incidence", "Map how many animals of a group have a lesion at each place of the atlas.") => Takes(masks, atlas, output);

    public override string Example => "gyrus mouse lesion incidence results/*_space-atlas_lesion.nii.gz --name stroke -o group";

    public override string Writes =>
        "incidence-count, incidence-percent, incidence.png, and incidence.tsv with the animals affected in each region.";

    public override void Execute(Invocation run)
    {
        (OutputFolder folder, MouseAtlas labels) = (output.Open(run, "group"), atlas.Read(run));
        Grid grid = labels.Annotation.Grid;
        Volume<byte> Read(InputPath path) => ImageFile.ReadMask(path) is var mask && mask.Grid.Reoriented().Matches(grid.Reoriented())
            ? mask
            : throw new InputException(path, $"this is not on the atlas's grid of {grid}; give the space-atlas_lesion that 'mouse run' wrote.");

        LesionIncidence incidence = LesionIncidence.Of(run.Get(masks).Select(Read), labels.Parental.Split());
        Volume<float> percent = incidence.Percent();
        ImageFile.WriteLabels(folder.ImagePath("incidence-count"), incidence.Count);
        folder.Write("incidence-percent", percent);
        SessionTables.Write(folder.PathOf("incidence.tsv"), incidence.Regions);
        SessionFigures.Incidence(labels, percent).Save(folder.PathOf("incidence.png"));
        run.Output.WriteLine($"{incidence.Count.Data.Max()} of {incidence.Animals} lesions overlap at the most affected place.");
    }
}
