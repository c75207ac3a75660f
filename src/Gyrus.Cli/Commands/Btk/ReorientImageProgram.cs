using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class ReorientImageProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--input", "A 3D image.", "-i");
    private readonly Option<string> output = Output("The upright image.");
    private readonly Option<InputPath> landmarks = Declare.Input("--landmarks", LandmarkTurn.Description, "-l");
    private readonly InterpolationOption interpolation = new();

    public ReorientImageProgram()
        : base("btkReorientImageToStandard", "Turn an image upright by landmarks, as 'fetal orient' does.") =>
        Takes(input, output, landmarks, interpolation);

    public override string Example => "gyrus btk btkReorientImageToStandard -i ana3D_standard.nii.gz -o ana3D_oriented.nii.gz -l landmarks.fcsv";

    protected override void Translate(Invocation run)
    {
        string path = ClaimImage(run, run.Get(output));
        (Affine toStandard, Grid grid) = LandmarkTurn.Read(run.Get(landmarks), ImageFile.ReadGrid(run.Get(input)));
        var turned = new ResampledFile(run.Get(input), grid, [new AffineTransform(toStandard.Inverse())], interpolation.Get(run), 0);
        if (turned.HasGradients)
        {
            throw new InputException(run.Get(input), "this is a diffusion sequence; turn it with btkReorientDiffusionSequenceToStandard.");
        }

        run.Warn(turned.Warnings);
        turned.Write(path, run.Cancellation);
    }
}
