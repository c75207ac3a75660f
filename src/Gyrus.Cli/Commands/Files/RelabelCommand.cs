using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Files;

internal sealed class RelabelCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("input", "A label image.");
    private readonly Option<InputPath> table = Declare.Input("--table", "A table of old and new labels; a third column may name the new ones.");
    private readonly Option<bool> drop = Declare.Flag("--drop-unlisted", "Set labels that the table does not list to 0, instead of keeping them.");
    private readonly FileOutput output = new("The new label image.");

    public RelabelCommand()
        : base("relabel", "Replace or merge labels by a table.") => Takes(input, table, drop, output);

    public override string Example => "gyrus image relabel aseg.mgz --table merge.tsv --drop-unlisted -o tissues.nii.gz";

    public override string Writes => "The labels in the smallest integer type, and their names and colours as .tsv.";

    public override void Execute(Invocation run)
    {
        string target = output.OpenImage(run), names = output.Claim(run, ImageFormats.WithEnding(target, ".tsv"));
        ReplacementFile file = ReplacementFile.Read(run.Get(table));
        Volume<int> labels = ImageFile.ReadLabels(run.Get(input));
        Dictionary<int, Label> known = (LabelFile.Beside(run.Get(input)) ?? []).ToDictionary(label => label.Id);
        int[] present = [.. new HashSet<int>(labels.Data)];
        run.Warn(present.Any(file.Replacements.ContainsKey) ? [] : ["the image holds none of the table's old labels."]);
        ImageFile.WriteLabels(target, VolumeEditing.Relabel(labels, file.Replacements, run.Get(drop)));

        // A label that comes from just one old label keeps that one's name and colour.
        LabelFile.Write(names, present.GroupBy(old => file.Replacements.GetValueOrDefault(old, run.Get(drop) ? 0 : old))
            .Where(merged => merged.Key != 0).OrderBy(merged => merged.Key).Select(merged =>
                file.Names.TryGetValue(merged.Key, out string? name) ? Label.WithDefaultColour(merged.Key, name)
                : merged.ToArray() is [var only] && known.TryGetValue(only, out Label? label) ? label with { Id = merged.Key }
                : Label.WithDefaultColour(merged.Key, $"label {merged.Key}")));
    }
}
