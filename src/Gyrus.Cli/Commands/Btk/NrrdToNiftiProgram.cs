using System.CommandLine;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class NrrdToNiftiProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--input", "A .nhdr or .nrrd image.", "-i");
    private readonly Option<string> output = DefaultOutput("--output", "The NIfTI image.", "data.nii.gz", "-o");
    private readonly Option<bool> diffusion = Declare.Flag("--dwi", "The image is a diffusion sequence, and must hold gradients.").Also("-d");
    private readonly Option<string?> table = OptionalOutput("--gradient_vectors", "Its gradient table.", "-g");
    private readonly Option<string?> bValues = OptionalOutput("--b_values", "Its b-values.", "-b");
    private readonly AxesOption axes = new();

    public NrrdToNiftiProgram()
        : base("btkNrrdToNifti", "Convert a NRRD image or diffusion sequence to NIfTI, as 'convert' does.") =>
        Takes(input, output, diffusion, table, bValues, axes);

    public override string Example => "gyrus btk btkNrrdToNifti -i dwi.nhdr -o dwi.nii.gz -g gradients.bvec -d";

    public override string Writes => "The image; for a sequence also the files of -g and -b, and .bvec and .bval beside it.";

    protected override void Translate(Invocation run)
    {
        using ImageSource image = ImageCopying.Open(run, run.Get(input));
        var copy = new ImageCopy(image);
        if (copy.Header.Gradients is not null)
        {
            // A NRRD's gradients are in its header, so files beside it are from an earlier conversion and may be replaced.
            string source = image.Header.Gradients is null ? run.Get(input) : run.Get(output);
            new SequenceFiles(run, source, run.Get(output), run.Get(table), run.Get(bValues), axes.Get(run)).Write(copy);
        }
        else if (run.Get(diffusion) || run.WasGiven(table) || run.WasGiven(bValues))
        {
            throw new InputException(run.Get(input), "the header holds no gradients; for a plain image leave out -d, -g and -b.");
        }
        else
        {
            copy.Write(ClaimImage(run, run.Get(output)), file => Claim(run, file), run.Cancellation);
        }
    }
}
