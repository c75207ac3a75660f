using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class RegisterSequenceProgram : BtkProgram
{
    private readonly SequenceInput input = new();
    private readonly SequenceOutput output;
    private readonly AnatomyOptions anatomy = new("The anatomical image, whose grid the result takes.");
    private readonly RegionOption region = new();
    private readonly InterpolationOption interpolation = new();
    private readonly Option<string?> forward = OptionalOutput("--transformation", "The ITK transform from the anatomy to the sequence.", "--tout");
    private readonly Option<string?> inverse = OptionalOutput("--inverse-transformation", "Its inverse.", "--itout");
    private readonly Option<string?> mean = OptionalOutput("--mean-gradient-resampled", "The mean of the result's weighted volumes.");

    public RegisterSequenceProgram()
        : base("btkRegisterDiffusionToAnatomicalData", "Register a sequence to an anatomical image from any pose, as 'dwi register' does.")
    {
        anatomy.Reference.Required = true;
        Takes(input, anatomy, output = new SequenceOutput(input), region, interpolation, forward, inverse, mean);
        Ignores<string>("the b=0 volumes are registered", "--mean-gradient");
    }

    public override string Example =>
        "gyrus btk btkRegisterDiffusionToAnatomicalData -i dwi.nii -g dwi.bvec -r ana3D.nii -o out.nii -c out.bvec --mask mask.nii";

    public override string Writes => SequenceOutput.Writes;

    protected override void Translate(Invocation run)
    {
        BtkSequence sequence = input.Read(run);
        SequenceFiles files = output.Open(run, sequence);
        string? meanPath = run.Get(mean) is { } named ? ClaimImage(run, named) : null;
        (Affine toAnatomy, Grid grid) = anatomy.Register(run, sequence.Scan, region);
        DiffusionScan moved = interpolation.Move(run, sequence.Scan, toAnatomy, grid);
        files.Write(moved);
        WriteTransform(run, forward, toAnatomy.Inverse());
        WriteTransform(run, inverse, toAnatomy);
        if (meanPath is not null)
        {
            ImageFile.Write(meanPath, moved.MeanWeighted());
        }
    }

    private static void WriteTransform(Invocation run, Option<string?> option, Affine map)
    {
        if (run.Get(option) is { } path)
        {
            ItkTransformFile.Write(Claim(run, path), [map]);
        }
    }
}
