using System.CommandLine;
using Gyrus.Cli.Commands.Diffusion;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion.Correction;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class DistortionCorrectionProgram : BtkProgram
{
    public const string OldName = "btkGroupwiseS2SDistortionCorrection";

    private readonly SequenceInput input = new();
    private readonly SequenceOutput output;

    private readonly Option<string> folder = new("--transformation-folder", "-t", "-f", "--folder")
    {
        Description = "Folder for the slices' transforms.",
        HelpName = "folder",
        Required = true,
    };

    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "The brain in the b=0 volume.", "-m");
    private readonly RegionOption region = new();
    private readonly Option<string?> mean = OptionalOutput("--mean-gradient", "The mean of the corrected weighted volumes.", "--mgrad");

    public DistortionCorrectionProgram()
        : base(OldName, "Correct motion and eddy currents slice by slice, as 'dwi correct --keep-grid' does.") =>
        Takes(input, output = new SequenceOutput(input), folder, mask, region, mean);

    public override string Example =>
        "gyrus btk btkGroupwiseS2SDistortionCorrection -i dwi.nii -g dwi.bvec -m mask.nii -o out.nii -c out.bvec -t transforms";

    public override string Writes => $"{SequenceOutput.Writes} In the folder, N.txt for volume N.";

    public override IReadOnlyList<string> Citations => ["Oubel 2012", "Andersson 2016"];

    protected override void Translate(Invocation run)
    {
        BtkSequence sequence = input.Read(run);
        SequenceFiles files = output.Open(run, sequence);
        string[] transformPaths = File.Exists(run.Get(folder))
            ? throw new InputException(run.Get(folder), "this is a file, but -t takes a folder.")
            : [.. sequence.Scan.Series.Frames.Select((_, volume) => Claim(run, BtkTransforms.PathOf(run.Get(folder), volume)))];
        string? meanPath = run.Get(mean) is { } named ? ClaimImage(run, named) : null;
        Volume<byte>? brain = region.Within(run, sequence.Scan.Series.Grid, run.Get(mask) is { } path ? ImageFile.ReadMask(path) : null);
        run.Warn(brain is null ? ["without -m the brain is found from the data, which cannot tell a fetus from its mother."] : []);

        var options = new CorrectionOptions { Mask = brain, KeepGrid = true, SliceAxis = SliceAxisOption.FromSidecar(input.Path(run)) };
        CorrectionResult result = DiffusionCorrection.Correct(sequence.Scan, options, run.Progress, run.Cancellation);
        run.Warn(result.Warnings);
        files.Write(result.Scan);
        foreach ((int volume, string transformPath) in transformPaths.Index())
        {
            ItkTransformFile.Write(transformPath, result.Poses[volume]);
        }

        if (meanPath is not null)
        {
            ImageFile.Write(meanPath, result.Scan.MeanWeighted());
        }
    }
}
