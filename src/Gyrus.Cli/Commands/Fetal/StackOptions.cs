using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Fetal;

/// <summary>The stacks, masks and settings of a reconstruction.</summary>
internal sealed class StackOptions : IOptionSet
{
    private static readonly ReconstructionOptions Defaults = new();

    private readonly Option<InputPath[]> stacks = Declare.Inputs(
        "--input", "A stack of thick slices, or a 4D image of repeated stacks; repeat for each.", "-i");

    private readonly Option<InputPath[]> masks = Declare.Inputs(
        "--mask", "A brain mask: one for each stack in the same order, or a single one, or none to use the stacks' intersection.", "-m");

    private readonly Option<double> resolution = Declare.Number(
        "--resolution", "Voxel size of the volume in mm.", Defaults.Resolution, FetalReconstruction.FinestResolution,
        FetalReconstruction.CoarsestResolution);

    private readonly Option<double?> thickness = Declare.OptionalNumber(
        "--thickness", "Slice thickness in mm; by default the sidecar's SliceThickness, or else the slice spacing.", 0.1, 20.0);

    private readonly Option<int> packages = Declare.Number(
        "--packages", "Interleave of stacks whose sidecar has no SliceTiming; 1 is sequential.", Defaults.Packages, 1, 16);

    private readonly Option<int?> reference = Declare.OptionalNumber(
        "--reference", "The stack, counted from 1, that registration starts from; by default the stillest.", 1, 64);

    private readonly Option<ReconstructionMethod> method = Declare.Choice("--method", "How the aligned slices become a volume.", Defaults.Method);

    private readonly Option<double> smoothing = Declare.Number(
        "--smoothing", "Factor on the penalty against noise.", Defaults.Smoothing, FetalReconstruction.LeastSmoothing,
        FetalReconstruction.MostSmoothing);

    private readonly Option<bool> denoise = Declare.Flag("--denoise", "Filter each stack by non-local means first.");

    public StackOptions() => stacks.Required = true;

    public IEnumerable<Option> Options => [stacks, masks, resolution, thickness, packages, reference, method, smoothing, denoise];

    public string FirstPath(Invocation run) => run.Get(stacks)[0];

    /// <summary>What the report calls the stacks.</summary>
    public string[] Names(Invocation run) => [.. run.Get(stacks).Select(path => Path.GetFileName(path.Path))];

    public ReconstructionOptions Settings(Invocation run) => new()
    {
        Resolution = run.Get(resolution),
        Packages = run.Get(packages),
        Reference = run.Get(reference) - 1,
        Method = run.Get(method),
        Smoothing = run.Get(smoothing),
        Denoise = run.Get(denoise),
    };

    /// <summary>Reads the stacks, once their headers show that they fit in memory, with the diffusion scan if there is one.</summary>
    public FetalStack[] Read(Invocation run, string? dwi)
    {
        Grid[] grids =
            [.. run.Get(stacks).Select(path => ImageFile.ReadHeader(path)).SelectMany(header => Enumerable.Repeat(header.Grid, header.Volumes))];
        MemoryLimit.Current.Require(MemoryEstimate.Fetal(grids, run.Get(resolution), dwi is null ? null : ImageFile.ReadHeader(dwi)));
        return [.. Read(run, run.Get(stacks), run.Get(masks) ?? [], run.Get(reference))
            .Select(stack => stack with { Thickness = run.Get(thickness) ?? stack.Thickness })];
    }

    /// <summary>Reads stacks with their masks. Each dynamic of a 4D file is a stack, and the reference is counted among them from 1.</summary>
    public static FetalStack[] Read(Invocation run, InputPath[] stackPaths, InputPath[] maskPaths, int? reference = null)
    {
        run.Progress.Report("Reading stacks");
        IReadOnlyList<FetalStack>[] files = Parallelism.Map(stackPaths.Length, i => FetalStack.ReadDynamics(stackPaths[i]), run.Cancellation);
        FetalStack[] read = [.. files.SelectMany(dynamics => dynamics)];
        foreach ((int index, FetalStack stack) in read.Index())
        {
            StackPreparation.RequireScan(stack, index);
        }

        Volume<byte>[] brains = [.. Parallelism.Map(maskPaths.Length, i => ReadMasks(maskPaths[i]), run.Cancellation).SelectMany(masks => masks)];
        if (brains.Length > 1 && brains.Length == files.Length)
        {
            List<string> warnings = [];
            IReadOnlyList<FetalStack> masked = MaskOwners.Sorted([.. files.Zip(brains, (file, mask) => file[0] with { Mask = mask })], warnings);
            run.Warn(warnings);
            return [.. files.Zip(masked).SelectMany(pair => pair.First.Select(dynamic => dynamic with { Mask = pair.Second.Mask }))];
        }

        StackPreparation.RequireMaskCount(brains.Length, read.Length);
        for (int i = 0; i < brains.Length; i++)
        {
            int owner = brains.Length > 1 ? i : reference <= read.Length ? reference.Value - 1 : MaskOwners.OwnerOf(brains[0], read, expected: 0);
            read[owner] = read[owner] with { Mask = brains[i] };
        }

        return read;
    }

    /// <summary>A 4D mask has a volume for each dynamic.</summary>
    private static Volume<byte>[] ReadMasks(string path) => ImageFile.ReadHeader(path).Volumes == 1
        ? [ReadMask(path)]
        : [.. ImageFile.ReadSeries(path).Frames.Select(frame => frame.Above(0.5f))];

    public static Volume<byte> ReadMask(string path) => ImageFile.ReadMask(path) is var mask && mask.CountInside() > 0
        ? mask
        : throw new InputException(path, "the mask is empty; draw the brain in it, or leave it out.");
}
