using System.CommandLine;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class ExtractProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--input", "A 4D image.", "-i");

    // BTK's manual prints --o.
    private readonly Option<string> output = DefaultOutput("--output", "The volume.", "B0.nii.gz", "-o", "--o");
    private readonly Option<int> index = Declare.Number("--image_index", "The volume to take, counted from 0.", 0, 0, ImageHeader.MostFrames);

    public ExtractProgram()
        : base("btkExtractOneImageFromSequence", "Take one volume out of a sequence, as 'image extract' does.") => Takes(input, output, index);

    public override string Example => "gyrus btk btkExtractOneImageFromSequence -i dwi.nii.gz -o b0.nii.gz --image_index 0";

    protected override void Translate(Invocation run)
    {
        string path = ClaimImage(run, run.Get(output));
        using ImageSource image = ImageCopying.Open(run, run.Get(input));
        if (run.Get(index) >= image.Header.Volumes)
        {
            throw new InputException($"--image_index is {run.Get(index)}, but the volumes are numbered 0 to {image.Header.Volumes - 1}.");
        }

        new ImageCopy(image) { Volumes = [run.Get(index)] }.Write(path, file => Claim(run, file), run.Cancellation);
    }
}
