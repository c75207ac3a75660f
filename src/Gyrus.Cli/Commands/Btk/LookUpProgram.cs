using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class LookUpProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--image_file", "An image of whole numbers.", "-i");
    private readonly Option<InputPath> table = Declare.Input("--table_file", "Two columns: old and new values. Others are kept.", "-t");
    private readonly Option<string> output = Output("The new image.", "--output_file");

    public LookUpProgram()
        : base("btkModifyImageUsingLookUpTable", "Replace values by a table, as 'image relabel' does.") => Takes(input, table, output);

    public override string Example => "gyrus btk btkModifyImageUsingLookUpTable -i labels.nii.gz -t table.txt -o merged.nii.gz";

    protected override void Translate(Invocation run) => ImageFile.WriteLabels(
        ClaimImage(run, run.Get(output)),
        VolumeEditing.Relabel(ImageFile.ReadLabels(run.Get(input)), ReplacementFile.Read(run.Get(table)).Replacements));
}
