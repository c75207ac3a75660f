using System.CommandLine;
using Gyrus.Cli.Commands.Fetal;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Formats.Transforms;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Registration.Slices;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class ReconstructionProgram : BtkProgram
{
    private readonly Option<InputPath[]> inputs = Declare.Inputs("--input", "A stack of thick slices; repeat for each.", "-i");
    private readonly Option<InputPath[]> masks = Declare.Inputs("-m", "A brain mask; repeat for each stack.");
    private readonly Option<string> output = Output("The volume, with cubic voxels of the first stack's pixel size.");
    private readonly Option<bool> useMasks = Declare.Flag("--mask", "Reconstruct within the masks.");
    private readonly Option<bool> box = Declare.Flag("--box", "Reconstruct the intersection of the stacks.");
    private readonly Option<bool> all = Declare.Flag("--all", "Taken as --box.");
    private readonly Option<string[]> transforms = ForEachStack("--transform", "ITK transforms from each of its slices to the volume").Also("-t");
    private readonly Option<string[]> regions = ForEachStack("--roi", "The reconstructed region on its grid");
    private readonly Option<string[]> resampled = ForEachStack("--ir", "It, at its mean pose, on the volume's grid");

    public ReconstructionProgram()
        : base("btkImageReconstruction", "Make one sharp volume from thick-slice stacks, as 'fetal reconstruct' does.")
    {
        inputs.Required = true;
        Takes(inputs, masks, output, useMasks, box, all, transforms, regions, resampled);
        Ignores<string>("slices are registered for as long as they improve", "--iter|-n", "--epsilon|-e");
        Ignores<string>("the volume covers the brain in all stacks, not only in the first", "--margin");
    }

    public override string Example =>
        "gyrus btk btkImageReconstruction -i ana01.nii.gz -i ana02.nii.gz -m mask01.nii.gz -m mask02.nii.gz -o ana3D.nii.gz --mask";

    public override IReadOnlyList<string> Citations => ["Rousseau 2006"];

    public override bool TakesOneVisit => true;

    protected override void Translate(Invocation run)
    {
        string path = ClaimImage(run, run.Get(output));
        foreach (Option<string[]> option in new[] { transforms, regions, resampled })
        {
            if (run.Get(option).Length > run.Get(inputs).Length)
            {
                throw new InputException(option.Name, $"this is given {run.Get(option).Length} times for {run.Get(inputs).Length} stacks.");
            }

            Array.ForEach(run.Get(option), file => _ = option == transforms ? Claim(run, file) : ClaimImage(run, file));
        }

        FetalStack[] stacks = StackOptions.Read(run, run.Get(inputs), ChosenMasks(run));
        double pixel =
            Math.Clamp(stacks[0].Image.Grid.Spacing.Smallest, FetalReconstruction.FinestResolution, FetalReconstruction.CoarsestResolution);
        ReconstructionResult result = FetalReconstruction.Reconstruct(stacks, new() { Resolution = pixel }, run.Progress, run.Cancellation);
        run.Warn(result.Warnings);
        ImageFile.Write(path, result.Volume);
        foreach ((int index, FetalStack stack) in stacks.Index())
        {
            WriteStack(run, result, index, stack);
        }
    }

    private static Option<string[]> ForEachStack(string name, string content) =>
        new(name) { Description = $"An output for a stack; repeat for each. {content}.", HelpName = "file" };

    private InputPath[] ChosenMasks(Invocation run)
    {
        (InputPath[] given, bool wantsBox) = (run.Get(masks) ?? [], run.Get(box) || run.Get(all));
        if (run.Get(useMasks) && (wantsBox || given.Length == 0))
        {
            throw new InputException("--mask", wantsBox ? "give only one of --mask, --box and --all." : "give the masks with -m, or use --box.");
        }

        run.Warn(run.Get(all) ? ["--all is taken as --box: only the intersection of the stacks is reconstructed."] : []);
        run.Warn(wantsBox && given.Length > 0 ? ["the masks are used only with --mask, which gives a better result."] : []);
        return wantsBox ? [] : given;
    }

    private void WriteStack(Invocation run, ReconstructionResult result, int index, FetalStack stack)
    {
        SliceOutcome[] slices = [.. result.Slices.Where(slice => slice.Stack == index)];
        Affine pose = RigidPose.Mean([.. slices.Select(slice => (slice.Pose, slice.BrainPixels + 1.0))], result.Volume.Grid.Centre);
        if (run.Get(transforms).ElementAtOrDefault(index) is { } transformPath)
        {
            ItkTransformFile.Write(transformPath, [.. slices.Select(slice => slice.Pose)]);
        }

        if (run.Get(regions).ElementAtOrDefault(index) is { } regionPath)
        {
            ImageFile.Write(regionPath, Resampler.ResampleMask(result.Mask, new AffineTransform(pose), stack.Image.Grid));
        }

        if (run.Get(resampled).ElementAtOrDefault(index) is { } imagePath)
        {
            ImageFile.Write(imagePath, Resampler.Resample(stack.Image, new AffineTransform(pose.Inverse()), result.Volume.Grid));
        }
    }
}
