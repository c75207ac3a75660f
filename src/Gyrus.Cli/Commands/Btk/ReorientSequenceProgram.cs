using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class ReorientSequenceProgram : BtkProgram
{
    private readonly SequenceInput input = new();
    private readonly SequenceOutput output;
    private readonly Option<InputPath?> landmarks = Declare.OptionalInput("--landmarks", LandmarkTurn.Description, "-l");
    private readonly InterpolationOption interpolation = new();

    // BTK's manual prints this program's name in the usage of btkRegisterDiffusionToAnatomicalData.
    private readonly AnatomyOptions anatomy = new("Instead of landmarks: an image to register to, as btkRegisterDiffusionToAnatomicalData does.");

    public ReorientSequenceProgram()
        : base("btkReorientDiffusionSequenceToStandard", "Turn a sequence and its gradients upright by landmarks, as 'dwi reorient' does.")
    {
        Takes(input, landmarks, output = new SequenceOutput(input), interpolation, anatomy);
        Ignores<bool>("the result always holds the whole field of view", "--extendFOV|-e");
    }

    public override string Example =>
        "gyrus btk btkReorientDiffusionSequenceToStandard -i dwi.nii.gz -g dwi.bvec -l landmarks.fcsv -o upright.nii.gz -c upright.bvec";

    public override string Writes => SequenceOutput.Writes;

    protected override void Translate(Invocation run)
    {
        if (run.WasGiven(landmarks) ? anatomy.Options.Any(run.WasGiven) : !run.WasGiven(anatomy.Reference))
        {
            throw new InputException("--landmarks", "give either this, or an anatomical image with -r and perhaps --mask.");
        }

        BtkSequence sequence = input.Read(run);
        SequenceFiles files = output.Open(run, sequence);
        (Affine map, Grid grid) = run.Get(landmarks) is { } path
            ? LandmarkTurn.Read(path, sequence.Scan.Series.Grid)
            : anatomy.Register(run, sequence.Scan);
        files.Write(interpolation.Move(run, sequence.Scan, map, grid));
    }
}
