using System.CommandLine;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class NiftiToNrrdProgram : BtkProgram
{
    private readonly SequenceInput input = new();
    private readonly Option<string> output = Output("The .nhdr or .nrrd sequence.");

    public NiftiToNrrdProgram()
        : base("btkNiftiToNrrd", "Convert a NIfTI diffusion sequence to NRRD, as 'convert' does.")
    {
        Takes(input, output);
        Ignores<bool>("the header always names LPS, and the volumes as its last axis", "--lps", "--vectorImage|-v");
    }

    public override string Example => "gyrus btk btkNiftiToNrrd -i dwi.nii -b dwi.bval -g dwi.bvec -o dwi.nhdr";

    protected override void Translate(Invocation run)
    {
        string path = ImageFormats.IsNrrd(run.Get(output))
            ? ClaimImage(run, run.Get(output))
            : throw new InputException(run.Get(output), "end the name in .nhdr or .nrrd.");
        BtkSequence sequence = input.Read(run);
        if (!sequence.HasBValues)
        {
            throw new InputException(input.Path(run), "a NRRD header needs the b-values; give them with -b.");
        }

        using ImageSource image = ImageCopying.Open(run, input.Path(run));
        new ImageCopy(image) { Gradients = sequence.Scan.Gradients }.Write(path, file => Claim(run, file), run.Cancellation);
    }
}
