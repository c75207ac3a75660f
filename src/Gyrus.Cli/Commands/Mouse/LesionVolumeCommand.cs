using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Mouse;
using Gyrus.Rodent.Lesions;
using Gyrus.Rodent.Tables;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class LesionVolumeCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("lesion", "The lesion's mask.");
    private readonly Option<InputPath> labels =
        Declare.Input("--labels", "Labels of the whole brain, split by hemisphere, such as atlas-allensplit_dseg.");
    private readonly Option<InputPath?> names = Declare.OptionalInput("--names", "A table of the labels' names; by default the .tsv beside them.");
    private readonly FolderOutput output = new();

    public LesionVolumeCommand()
        : base("volume", "Measure a lesion, with and without oedema, and list the regions that it affects.") => Takes(input, labels, names, output);

    public override string Example => "gyrus mouse lesion volume stroke.nii.gz --labels mouse1_atlas-allensplit_dseg.nii.gz -o results";

    public override string Writes => "lesion-volume.tsv, and lesion-regions.tsv with the most affected region first.";

    public override void Execute(Invocation run)
    {
        (OutputFolder folder, string labelPath) = (output.Open(run, run.Get(input)), run.Get(labels));
        Volume<byte> mask = TrueScale.Read(run, run.Get(input), ImageFile.ReadMask);
        Volume<int> regions = TrueScale.Read(run, labelPath, ImageFile.ReadLabels);
        IReadOnlyList<Label> known = (run.Get(names) is { } list ? LabelFile.Read(list) : LabelFile.Beside(labelPath)) ?? [];
        LesionVolume lesion = Blame.On(labelPath, () => LesionVolume.MeasureBySide(mask, regions, known));
        RegionTable table = Blame.On(labelPath, () => RegionTable.For(regions, known)).WithVolumes(regions).WithLesion(regions, mask).Affected();
        run.Warn(lesion.Warnings);
        folder.WriteLesionVolume(lesion);
        SessionTables.Write(folder.PathOf("lesion-regions.tsv"), table);
        run.Output.WriteLine($"{lesion.Raw:G4} mm³, or {lesion.Corrected:G4} mm³ without oedema, in {table.Regions.Count} regions");
    }
}
