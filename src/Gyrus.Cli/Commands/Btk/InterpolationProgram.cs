using System.CommandLine;
using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion;
using Gyrus.Diffusion.Correction;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class InterpolationProgram : BtkProgram
{
    private readonly SequenceInput input = new();
    private readonly SequenceOutput output;
    private readonly Option<InputPath> mask = Declare.Input("--mask", "The brain in the b=0 volume.", "-m");

    private readonly Option<InputPath> folder =
        Declare.Input("--transformation-folder", "The transforms that btkGroupwiseS2SDistortionCorrection found for this input.", "-t", "--tpath");

    private readonly Option<double> factor = Declare.Number("--resampling-factor", "Voxels are the pixel size divided by this.", 1, 0.1, 10);
    private readonly Option<bool> original = Declare.Flag("--original-space", "Keep the input's grid.").Also("--originalSpace");
    private readonly Option<bool> onReference = Declare.Flag("--reference-space", "Take the grid of -r.").Also("--referenceSpace");
    private readonly Option<InputPath?> reference = Declare.OptionalInput("--reference", "The image for --reference-space.", "-r", "--ref");
    private readonly Option<InputPath?> toSequence = Declare.OptionalInput("--tref", "A linear ITK transform from that image to the sequence.");

    public InterpolationProgram()
        : base("btkRBFInterpolationS2S", "Rebuild a sequence from its slices and their transforms, as 'dwi correct --transforms' does.")
    {
        Takes(input, mask, folder, output = new SequenceOutput(input), factor, original, onReference, reference, toSequence);
        folder.HelpName = "folder";
        Ignores<string>("the basis functions are Gaussian, with widths that follow the data", "--rbf", "--rspa", "--rgra");
    }

    public override string Example => "gyrus btk btkRBFInterpolationS2S -i dwi.nii -g dwi.bvec -m mask.nii -o out.nii -t transforms";

    public override string Writes => SequenceOutput.Writes;

    public override IReadOnlyList<string> Citations => ["Oubel 2012"];

    protected override void Translate(Invocation run)
    {
        (Grid Grid, Affine FromSequence)? target = ReadTarget(run);
        BtkSequence sequence = input.Read(run);
        if (RunRecord.TryRead(input.Path(run) + ".run.json")?.Command.EndsWith(DistortionCorrectionProgram.OldName, StringComparison.Ordinal) == true)
        {
            run.Warn($"{input.Path(run)} is corrected already, so its motion is now undone twice; -i and -g take the sequence as acquired.");
        }

        SequenceFiles files = output.Open(run, sequence);
        var options = new CorrectionOptions
        {
            Mask = ImageFile.ReadMask(run.Get(mask)),
            Poses = BtkTransforms.Read(run.Get(folder), sequence.Scan.Gradients.Count),
            SliceAxis = SliceAxisOption.FromSidecar(input.Path(run)),
            KeepGrid = run.Get(original),
            Resolution = run.WasGiven(factor) ? sequence.Scan.Series.Grid.Spacing.Smallest / run.Get(factor) : null,
        };
        CorrectionResult result = DiffusionCorrection.Correct(sequence.Scan, options, run.Progress, run.Cancellation);
        run.Warn(result.Warnings);
        files.Write(target is var (grid, map) ? DiffusionAlignment.Move(result.Scan, map, grid, run.Progress, run.Cancellation) : result.Scan);
    }

    private (Grid, Affine)? ReadTarget(Invocation run)
    {
        if (new Option[] { factor, original, onReference }.Count(run.WasGiven) > 1)
        {
            throw new InputException("--resampling-factor, --original-space, --reference-space", "give only one of these.");
        }

        if (!run.Get(onReference))
        {
            run.Warn(run.WasGiven(reference) || run.WasGiven(toSequence) ? ["-r and --tref have no effect without --reference-space."] : []);
            return null;
        }

        Grid grid = ImageFile.ReadGrid(run.Get(reference) ?? throw new InputException("--reference-space", "give the image with -r."));
        return run.Get(toSequence) is not { } path ? (grid, Affine.Identity)
            : ItkTransformFile.ReadAffines(path) is [{ IsInvertible: true } map] ? (grid, map.Inverse())
            : throw new InputException(path, "--tref takes one invertible transform.");
    }
}
